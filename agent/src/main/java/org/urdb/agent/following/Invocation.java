package org.urdb.agent.following;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.urdb.agent.Start;

/**
 * A program that a process has just begun to run, and that waits to hear whether it is to be
 * debugged. follow/ask.c is the other side.
 *
 * @param executable a real path. For a script it is the interpreter's.
 * @param words the command line, from the program's name on
 */
public record Invocation(
    long pid, Path executable, Path cwd, List<String> words, Map<String, String> environment) {

  /** The question, and the file whose presence would keep it from being asked again. */
  record Question(Invocation invocation, Path marker) {}

  static Question read(byte[] question) throws IOException {
    Map<Character, List<String>> fields = new HashMap<>();
    for (String field : new String(question, UTF_8).split("\0", -1)) {
      if (!field.isEmpty()) {
        fields.computeIfAbsent(field.charAt(0), any -> new ArrayList<>()).add(field.substring(1));
      }
    }
    if (!fields.keySet().containsAll(List.of('p', 'm', 'a'))) {
      throw new IOException("The process ended before it had asked.");
    }
    Map<String, String> environment = new HashMap<>();
    for (String setting : fields.getOrDefault('e', List.of())) {
      String[] parts = setting.split("=", 2);
      environment.putIfAbsent(parts[0], parts[parts.length - 1]);
    }
    Path process = Path.of("/proc", fields.get('p').get(0));
    return new Question(
        new Invocation(
            Long.parseLong(fields.get('p').get(0)),
            Files.readSymbolicLink(process.resolve("exe")),
            Files.readSymbolicLink(process.resolve("cwd")),
            List.copyOf(fields.get('a')),
            environment),
        Path.of(fields.get('m').get(0)));
  }

  /** The file that one of its words names, if there is one. */
  public Optional<Path> file(String word) {
    return Optional.of(cwd.resolve(word)).filter(Files::isRegularFile);
  }

  /** The words from this one on. */
  public List<String> wordsFrom(int index) {
    return words.subList(index, words.size());
  }

  /** A command whose first word is unchanged runs the same executable. */
  byte[] answer(Start start) {
    List<String> command = start.command();
    List<String> fields = new ArrayList<>();
    if (!command.get(0).equals(words.get(0))) {
      fields.add("x" + command.get(0));
    }
    // Words may hold bytes that are no text, so those that stay are named by their numbers.
    int shift = words.size() - command.size();
    for (int i = 0; i < command.size(); i++) {
      int at = i == 0 ? 0 : i + shift;
      boolean stays = at >= 0 && words.get(at).equals(command.get(i));
      fields.add(stays ? "k" + at : "a" + command.get(i));
    }
    start.settings().forEach(setting -> fields.add("e" + setting));
    return (String.join("\0", fields) + "\0").getBytes(UTF_8);
  }
}
