package org.urdb.personalities.gdb.binary;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** The functions of a module, and the rarely run parts that the compiler has moved out of them. */
final class Functions {
  private static final String RARELY_RUN = ".cold";

  private final Map<Long, ElfFile.Symbol> byStart = new TreeMap<>();

  /** By the start of any part of a function that is split, the starts of all. */
  private final Map<Long, Set<Long>> parts = new HashMap<>();

  /** A function may have several symbols, and its other part is named after any of them. */
  Functions(List<ElfFile.Symbol> symbols) {
    Map<String, Long> fragments = new HashMap<>();
    for (ElfFile.Symbol each : symbols) {
      byStart.put(each.start(), each);
      if (isFragment(each)) {
        fragments.put(wholeName(each), each.start());
      }
    }
    for (ElfFile.Symbol each : symbols) {
      Long fragment = fragments.get(wholeName(each));
      if (fragment != null) {
        join(each.start(), fragment);
      }
    }
  }

  /** Whether it is such a part, which is entered by a jump. */
  static boolean isFragment(ElfFile.Symbol symbol) {
    return symbol.name().contains(RARELY_RUN);
  }

  private static String wholeName(ElfFile.Symbol symbol) {
    String name = symbol.name();
    return isFragment(symbol) ? name.substring(0, name.indexOf(RARELY_RUN)) : name;
  }

  private void join(long one, long other) {
    Set<Long> all = parts.computeIfAbsent(other, any -> new TreeSet<>(Set.of(other)));
    Set<Long> more = Set.copyOf(parts.getOrDefault(one, Set.of(one)));
    all.addAll(more);
    more.forEach(each -> parts.put(each, all));
  }

  /** In order. One that starts inside another counts as part of it. */
  List<ElfFile.Symbol> all() {
    List<ElfFile.Symbol> apart = new ArrayList<>();
    for (ElfFile.Symbol next : byStart.values()) {
      if (apart.isEmpty() || apart.get(apart.size() - 1).end() <= next.start()) {
        apart.add(next);
      }
    }
    return apart;
  }

  /** Itself among them, in order. */
  List<ElfFile.Symbol> partsOf(ElfFile.Symbol function) {
    Set<Long> starts = parts.get(function.start());
    return starts == null ? List.of(function) : starts.stream().map(byStart::get).toList();
  }
}
