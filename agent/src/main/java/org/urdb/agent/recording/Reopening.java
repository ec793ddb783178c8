package org.urdb.agent.recording;

import java.nio.file.Path;
import java.util.Set;
import java.util.function.Supplier;
import org.urdb.agent.Launch;
import org.urdb.agent.SessionFolder;
import org.urdb.core.Execution;

/**
 * What a recording has for one debugger. Neither the program nor its interpreter is here.
 *
 * @param memory as {@link Keepsakes#memory} gave it
 * @param sources the real paths, in the mirror, of those that were kept
 * @param launch the user's now, which may name a debugger to use
 * @param firstStop makes a copy of one of the processes, once the recording has been started
 */
public record Reopening(
    String memory,
    Mirror mirror,
    Set<Path> sources,
    Launch launch,
    SessionFolder folder,
    Supplier<Execution> firstStop) {}
