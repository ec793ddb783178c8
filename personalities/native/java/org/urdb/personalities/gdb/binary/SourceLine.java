package org.urdb.personalities.gdb.binary;

import java.nio.file.Path;

/** A line of a source file, by its real path. */
public record SourceLine(Path file, int line) {}
