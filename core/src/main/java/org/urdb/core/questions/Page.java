package org.urdb.core.questions;

import java.util.List;
import java.util.function.Consumer;

/** Which rows of a list are wanted, and who takes them as they are found. */
public record Page(long start, long count, Consumer<List<Row>> rows) {}
