package org.urdb.personalities;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import org.urdb.core.Execution;
import org.urdb.core.Watch;

/** The values of a watch. */
record WatchSamples(BoundWatch watch) implements HelperSampler.Source {
  @Override
  public ObjectNode request(boolean render) {
    return Json.request(render ? "render_watch" : "sample_watch").set("watch", watch.binding());
  }

  @Override
  public List<Watch.Reading> readOneByOne(Execution execution) {
    return List.of(watch.read(execution));
  }

  @Override
  public Optional<List<Watch.Reading>> undefined() {
    return Optional.of(List.of(Watch.Reading.ABSENT));
  }

  @Override
  public boolean isBound() {
    return !skipsUndefined();
  }

  @Override
  public boolean skipsUndefined() {
    return watch.binding().has("roams");
  }
}
