package org.urdb.core;

import java.util.ArrayList;
import java.util.List;

/** Reads expressions at many halts of one replay. It may put off turning them into text. */
public interface Sampler {
  /** The condition under which a tracer itself compares with the latest sample. */
  String DIFFERS = "=";

  void take(Execution execution);

  /**
   * A row for each sample since this was last called. It is empty where a condition did not hold.
   * The execution is the same replay, at any halt since.
   */
  List<List<Watch.Reading>> collect(Execution execution);

  /** Whether the next sample is likely to need no copy. If not, the latest is ready. */
  boolean isQuick();

  /** One that reads a watch in full each time. */
  static Sampler of(Watch watch) {
    List<List<Watch.Reading>> rows = new ArrayList<>();
    return new Sampler() {
      @Override
      public void take(Execution execution) {
        rows.add(List.of(watch.read(execution)));
      }

      @Override
      public List<List<Watch.Reading>> collect(Execution execution) {
        List<List<Watch.Reading>> all = List.copyOf(rows);
        rows.clear();
        return all;
      }

      @Override
      public boolean isQuick() {
        return false;
      }
    };
  }
}
