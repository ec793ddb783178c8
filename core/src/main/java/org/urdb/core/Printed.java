package org.urdb.core;

/**
 * One write to the standard output or error.
 *
 * @param text one character for each byte
 * @param call the innermost one that makes stops in its thread, or zero
 * @param progress more than that of any halt before it
 * @param time as {@link Execution#timeOfInput}
 */
public record Printed(String text, long thread, long call, long tick, long progress, long time) {}
