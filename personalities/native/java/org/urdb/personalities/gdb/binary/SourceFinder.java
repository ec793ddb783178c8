package org.urdb.personalities.gdb.binary;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.urdb.agent.RealPaths;

/** Finds the file that debug information names, as gdb does, so that the two agree. */
public final class SourceFinder {
  /** Names that start with the folder {@code from} are in {@code to}. */
  public record Rule(String from, String to) {}

  private final Path cwd;
  private final List<Rule> rules;
  private final Map<Path, Path> found = new ConcurrentHashMap<>();

  public SourceFinder(Path cwd, Map<String, Path> sourceFileMap) {
    this.cwd = cwd;
    rules =
        sourceFileMap.entrySet().stream()
            .map(
                each -> new Rule(each.getKey().replaceFirst("/+$", ""), each.getValue().toString()))
            .sorted(Comparator.comparing(rule -> -rule.from().length()))
            .toList();
  }

  /** The first that fits a name applies. */
  public List<Rule> rules() {
    return rules;
  }

  /** Returns a real path. If there is no such file, that is where it should have been. */
  Path find(String compiledIn, String name) {
    List<Path> places =
        Stream.of(
                mapped(join(compiledIn, name)),
                join(mapped(compiledIn), mapped(name)),
                mapped(name))
            .map(cwd::resolve)
            .toList();
    Path spelled = places.stream().filter(Files::isRegularFile).findFirst().orElse(places.get(0));
    return found.computeIfAbsent(spelled, RealPaths::of);
  }

  /** All the paths by which any of these files has been found. */
  public List<Path> spellingsOf(Set<Path> files) {
    return found.keySet().stream().filter(each -> files.contains(found.get(each))).toList();
  }

  static String join(String folder, String name) {
    return name.startsWith("/") || folder.isEmpty() ? name : folder + "/" + name;
  }

  private String mapped(String name) {
    return rules.stream()
        .filter(rule -> (name + "/").startsWith(rule.from() + "/"))
        .findFirst()
        .map(rule -> rule.to() + name.substring(rule.from().length()))
        .orElse(name);
  }
}
