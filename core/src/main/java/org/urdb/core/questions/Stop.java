package org.urdb.core.questions;

import org.urdb.core.Moment;
import org.urdb.core.Position;
import org.urdb.core.Replays;

/**
 * A stop in an answer. Compiled code has to be replayed to find its moment, so that is put off.
 *
 * @param time as {@link Replays#timeOf}, or zero if there are no other processes to be ordered by
 */
public record Stop(Position at, Moment passed, long thread, String path, int line, long time) {}
