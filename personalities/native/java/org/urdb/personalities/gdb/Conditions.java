package org.urdb.personalities.gdb;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.urdb.personalities.Json;

/**
 * Has gdb compile conditions to its agent bytecode, and turns the listing into what condition.c
 * runs.
 */
final class Conditions {
  static final List<String> OPERATIONS =
      List.of(
          "add",
          "sub",
          "mul",
          "div_signed",
          "div_unsigned",
          "rem_signed",
          "rem_unsigned",
          "lsh",
          "rsh_signed",
          "rsh_unsigned",
          "bit_and",
          "bit_or",
          "bit_xor",
          "equal",
          "less_signed",
          "less_unsigned",
          "log_not",
          "bit_not",
          "ext",
          "zero_ext",
          "ref",
          "const",
          "reg",
          "dup",
          "pop",
          "swap",
          "if_goto",
          "goto",
          "end");

  private static final Pattern NUMBERED_LINE = Pattern.compile("(?m)^ *(\\d+) +(.*?) *$");

  /** An operation, a width in bits if it has one, and an operand if it has one. */
  private static final Pattern INSTRUCTION =
      Pattern.compile("([a-z_]+)(8|16|32|64)?(?: (-?\\d+))?");

  private final Gdb gdb;
  private final Map<List<Object>, List<Long>> compiled = new HashMap<>();

  Conditions(Gdb gdb) {
    this.gdb = gdb;
  }

  /**
   * Pairs of operation and operand. There are none if it calls a function or uses floating point.
   */
  List<Long> compile(String condition, Numbering.NumberedSite site) {
    return condition.isEmpty()
        ? List.of()
        : compiled.computeIfAbsent(
            List.of(condition, site.number()),
            any ->
                translate(
                    gdb.ask(
                            Json.request("bytecode")
                                .put("condition", condition)
                                .put("address", site.address()))
                        .path("result")
                        .asText()));
  }

  /** Empty unless all of it is understood, every jump goes forwards, and it ends. */
  static List<Long> translate(String listing) {
    List<MatchResult> lines = NUMBERED_LINE.matcher(listing).results().toList();
    List<String> offsets = lines.stream().map(line -> line.group(1)).toList();
    List<Long> code = new ArrayList<>();
    String name = "";
    for (int i = 0; i < lines.size(); i++) {
      Matcher parts = INSTRUCTION.matcher(lines.get(i).group(2));
      name = parts.matches() ? parts.group(1) : "";
      if (!OPERATIONS.contains(name)) {
        return List.of();
      }
      boolean jumps = name.endsWith("goto");
      String written = Objects.requireNonNullElse(parts.group(name.equals("ref") ? 2 : 3), "0");
      long operand = jumps ? offsets.indexOf(written) : new BigInteger(written).longValue();
      if ((jumps && operand <= i) || (name.equals("ref") && operand == 0)) {
        return List.of();
      }
      code.addAll(List.of((long) OPERATIONS.indexOf(name), operand));
    }
    return name.equals("end") ? code : List.of();
  }
}
