package org.urdb.core;

import java.util.Optional;

/**
 * The outcome of a reverse watch.
 *
 * @param moment the last stop before the change, if there was one
 * @param difference which parts of a container differ; empty for a value that is shown whole
 * @param exact whether every later stop is known to have the current value
 */
public record Change(
    Optional<Moment> moment,
    String before,
    String after,
    String difference,
    int evaluations,
    boolean exact) {}
