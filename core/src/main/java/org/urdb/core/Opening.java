package org.urdb.core;

import java.util.Optional;

/**
 * The first stop of a watch's call or object, or of all. In compiled code that takes a search,
 * which goes only as far back as is asked.
 */
final class Opening {
  /** Until the search has found it, this is the first stop of all. */
  private Moment moment;

  /** Null once the moment is known. */
  private BackwardSearch search;

  private Opening(Moment moment, BackwardSearch search) {
    this.moment = moment;
    this.search = search;
  }

  static Opening at(Moment moment) {
    return new Opening(moment, null);
  }

  /** The first stop of the watch's call. The origin stands at {@code from}. */
  static Opening of(Watch watch, Past past, Cursor origin, Moment from) {
    if (watch.call() == 0) {
      return at(past.history.first());
    }
    Filter filter = Filter.openingOf(watch.call()).in(watch.thread());
    return origin.match(filter).endsStep()
        ? at(from)
        : new Opening(past.history.first(), BackwardSearch.forSteps(past, origin, from, filter));
  }

  Moment moment() {
    searchBackTo(moment);
    return moment;
  }

  boolean isAfter(Moment other) {
    searchBackTo(other);
    return other.isBefore(moment);
  }

  private void searchBackTo(Moment limit) {
    if (search != null) {
      Optional<Moment> found = search.latestWhile(() -> limit.isBefore(search.searchedBackTo()));
      if (found.isPresent()) {
        moment = found.get();
        search = null;
      }
    }
  }
}
