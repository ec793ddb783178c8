package org.urdb.personalities.prompt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.urdb.core.DebugException;

/**
 * How to drive one debugger at its prompt: lines of {@code key = value}, checked as they are read.
 */
final class Description {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{([a-z][a-z-]+)}");
  private static final Pattern WORD = Pattern.compile("'([^']*)'(?!\\S)|\\S+");
  private static final Map<String, Integer> SIGNALS =
      Map.of("SIGINT", 2, "SIGUSR1", 10, "SIGUSR2", 12, "SIGURG", 23);

  private final Map<Key, List<String>> values = new EnumMap<>(Key.class);
  private final Function<String, Optional<byte[]>> neighbours;

  /**
   * Throws a {@link DebugException} that names the file and the line of the first mistake.
   *
   * @param neighbours gives the files that lie beside it, by name
   */
  Description(String file, String text, Function<String, Optional<byte[]>> neighbours) {
    this.neighbours = neighbours;
    List<String> lines = text.replaceFirst("^\uFEFF", "").lines().toList();
    int number = 0;
    try {
      for (String line : lines) {
        number++;
        read(line.strip());
      }
      requireAll();
    } catch (Mistake mistake) {
      throw new DebugException(
          "%s:%d: %s.".formatted(file, Math.max(1, number), mistake.getMessage()), mistake);
    }
  }

  private static final class Mistake extends RuntimeException {
    private static final long serialVersionUID = 1;

    Mistake(String what) {
      super(what);
    }
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new Mistake(otherwise);
    }
  }

  private void read(String line) {
    if (line.isEmpty() || line.startsWith("#")) {
      return;
    }
    require(line.contains("="), "expected a key, then = and its value");
    String name = line.substring(0, line.indexOf('=')).strip();
    String value = line.substring(line.indexOf('=') + 1).strip();
    Key key =
        Stream.of(Key.values())
            .filter(each -> each.toString().equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new Mistake(
                        "there is no key '%s'. The keys are %s"
                            .formatted(name, listed(Stream.of(Key.values())))));
    require(!value.isEmpty(), key + " has no value");
    require(!value.contains("\0"), key + " has a null character");
    require(key.need == Key.Need.ANY_NUMBER || !has(key), key + " has been given before");
    check(key, value);
    values.computeIfAbsent(key, any -> new ArrayList<>()).add(value);
  }

  private void check(Key key, String value) {
    switch (key) {
      case NAME -> require(value.matches("[\\w.+-]+"), "a name is one word");
      case FILES -> require(value.matches("(\\.\\S+\\s*)+"), "files are endings, such as .rb");
      case ENVIRONMENT -> require(value.matches("\\w+=.*"), "expected NAME=VALUE");
      case HELPER, SAMPLE ->
          require(
              value.matches("\\w[\\w.-]*") && neighbours.apply(value).isPresent(),
              "there is no file " + value + " beside the description");
      case PAUSE ->
          require(
              SIGNALS.containsKey(value),
              "pause is one of " + listed(SIGNALS.keySet().stream().sorted()));
      case START, PROBE -> require(value.startsWith("{runtime}"), key + " begins with {runtime}");
      case PROMPT, NO_CODE -> {
        checkPattern(key, value);
        return;
      }
      default -> {}
    }
    PLACEHOLDER
        .matcher(value)
        .results()
        .forEach(
            found ->
                require(
                    key.placeholders.contains(found.group(1)),
                    "%s cannot have %s. It can have %s"
                        .formatted(key, found.group(), placeholdersOf(key))));
    require(!value.contains("{helper}") || has(Key.HELPER), "no helper is named above this line");
    Stream.of("line", "expression", "module")
        .filter(key.placeholders::contains)
        .forEach(each -> require(value.contains("{" + each + "}"), key + " needs {" + each + "}"));
  }

  private static void checkPattern(Key key, String value) {
    try {
      boolean matchesNothing = Pattern.compile(value).matcher("").matches();
      require(key != Key.PROMPT || !matchesNothing, "a prompt cannot be empty");
    } catch (PatternSyntaxException bad) {
      throw new Mistake(key + " is no regular expression: " + bad.getDescription());
    }
  }

  private static String placeholdersOf(Key key) {
    return key.placeholders.isEmpty()
        ? "none"
        : listed(key.placeholders.stream().map(each -> "{" + each + "}"));
  }

  private void requireAll() {
    String missing =
        listed(Stream.of(Key.values()).filter(key -> key.need == Key.Need.ONCE && !has(key)));
    require(missing.isEmpty(), "the description ends without " + missing);
  }

  private static String listed(Stream<?> items) {
    return items.map(Object::toString).collect(Collectors.joining(", "));
  }

  boolean has(Key key) {
    return values.containsKey(key);
  }

  String get(Key key) {
    return values.get(key).get(0);
  }

  List<String> all(Key key) {
    return values.getOrDefault(key, List.of());
  }

  String name() {
    return get(Key.NAME);
  }

  /** The file that the key names. */
  byte[] file(Key key) {
    return neighbours
        .apply(get(key))
        .orElseThrow(() -> new DebugException("The file " + get(key) + " has gone."));
  }

  /** Zero if it cannot be paused. */
  int pauseSignal() {
    return has(Key.PAUSE) ? SIGNALS.get(get(Key.PAUSE)) : 0;
  }

  /** If not, the debugger talks on the program's standard input and output. */
  boolean hasOwnTerminal() {
    return Stream.concat(all(Key.START).stream(), all(Key.ENVIRONMENT).stream())
        .anyMatch(value -> value.contains("{terminal}"));
  }

  boolean stepsInBulk() {
    return get(Key.STEP).contains("{count}");
  }

  /** A line to type. Text goes in as hexadecimal bytes, so that no debugger takes it for syntax. */
  static String command(String template, Map<String, ?> fillings) {
    return fill(
        template,
        name ->
            fillings.get(name) instanceof String text
                ? HexFormat.of().formatHex(text.getBytes(UTF_8))
                : fillings.get(name).toString());
  }

  String command(Key key, Map<String, ?> fillings) {
    return command(get(key), fillings);
  }

  static String fill(String template, Function<String, String> filling) {
    return PLACEHOLDER
        .matcher(template)
        .replaceAll(found -> Matcher.quoteReplacement(filling.apply(found.group(1))));
  }

  /** Split at spaces, except inside single quotes. */
  List<String> words(Key key) {
    return WORD.matcher(get(key))
        .results()
        .map(found -> found.group(found.group(1) == null ? 0 : 1))
        .toList();
  }

  /** The words of a command line. No shell reads it, and a filling is never split. */
  List<String> commandLine(Key key, Map<String, List<String>> fillings) {
    return words(key).stream()
        .flatMap(
            word ->
                PLACEHOLDER.matcher(word).matches()
                    ? fillings.get(word.substring(1, word.length() - 1)).stream()
                    : Stream.of(fill(word, name -> String.join(" ", fillings.get(name)))))
        .toList();
  }
}
