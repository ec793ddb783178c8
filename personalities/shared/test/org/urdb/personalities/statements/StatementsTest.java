package org.urdb.personalities.statements;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.urdb.core.questions.Statement;

class StatementsTest {
  /** Names in capitals and types are no variables, and only a condition named yes holds. */
  private static final Statements.Values VALUES =
      new Statements.Values() {
        @Override
        public boolean exists(String name) {
          return !name.matches("[A-Z].*|int|long|struct|node");
        }

        @Override
        public Optional<Boolean> holds(String condition) {
          return Optional.of(condition.contains("yes"));
        }
      };

  private static String read(Syntax syntax, String source, int line, String target) {
    Statement statement = Statements.at(syntax, source.lines().toList(), line, target, VALUES);
    return (spell(statement.terms()) + (statement.gaps().isEmpty() ? "" : " ...")).strip();
  }

  private static String spell(List<Statement.Term> terms) {
    return terms.stream()
        .map(
            term ->
                term.function().isEmpty()
                    ? term.text()
                    : term.arguments().stream()
                        .map(each -> each.keyword() + spell(each.terms()))
                        .collect(Collectors.joining("; ", term.function() + "(", ")")))
        .collect(Collectors.joining(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '§',
      textBlock =
          """
          long x = a + b[i] * LIMIT; /* c */ § a b[i] i
          p->next->size += *q; § p->next->size *q
          out[n++] = in[k++]; § n in[k] k
          *p = (long)a * b; § p a b
          x = yes ? a : b; § yes a
          x = no ? a : yes ? b : c; § no yes b
          x = no && a; § no
          x = f(a) || b; § f(a) ...
          if (t) x = g(h(a), &b, "c, d"); § g(h(a); ; )
          return list.at(i) + sizeof(big); § at(.list; i)
          x = a[++i]; § i ...
          a = 1; b = a; § ...
          int a = 1, b = a; § ...
          for (i = 0; i < n; i++) s += i; § ...
          case ONE: x = a; § a
          struct node n = {a, b}; § a b
          """)
  void inC(String line, String expected) {
    assertThat(read(Syntax.C, "int f(void) {\n" + line + "\n}", 2, "x")).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '§',
      quoteCharacter = '`',
      textBlock =
          """
          my $x = $h->{a}[$i] % $n;  # $c § $x § $h->{a}[$i] $i $n
          $x = "$a and $b[0]" if $c; § $x § $a $b[0]
          my ( $a, $b ) = @_; § $b § $_[1]
          my $a = shift; § $a § $_[0]
          my $a = shift; § $_[0] § $_[1]
          $x = $o->size( $a, @b ); § $x § size($o; $a; *@b)
          $h{$k} = { a => $v }; § $h{x} § $k $v
          $sum += $i; § $i § ...
          $x += $_ for @a; § $x § ...
          """)
  void inPerl(String line, String target, String expected) {
    assertThat(read(Syntax.PERL, "sub f {\n" + line + "\n}", 2, target)).isEqualTo(expected);
  }

  @Test
  void aStatementMayHaveSeveralLinesAndAnyTextIsRead() {
    List<String> lines =
        List.of("#define A \\", " 1;", "void f(void) {", "  x = a +", "      b;", "}");
    Statement statement = Statements.at(Syntax.C, lines, 5, "x", VALUES);
    assertThat(List.of(statement.firstLine(), statement.lastLine())).containsExactly(4, 5);
    assertThat(Statements.at(Syntax.C, lines, 6, "", VALUES).closesBlock()).isTrue();
    List<String> words =
        List.of(
            "( ) [ ] { } ; , = += ? : && || -> . * & ++ a $b @c f if return shift sizeof \" ' /"
                .split(" "));
    Random random = new Random(16);
    for (int i = 0; i < 5000; i++) {
      String soup =
          random
              .ints(1 + random.nextInt(9), 0, words.size())
              .mapToObj(words::get)
              .collect(Collectors.joining(" "));
      assertThat(
              Statements.at(i % 2 == 0 ? Syntax.C : Syntax.PERL, List.of(soup), 1, "$b", VALUES)
                  .firstLine())
          .as(soup)
          .isEqualTo(1);
    }
  }
}
