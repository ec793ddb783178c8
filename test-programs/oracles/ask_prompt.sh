#!/bin/sh
# ask_prompt.sh DEBUGGER RUNTIME PROGRAM: types steps at that debugger's prompt, with nothing of
# URDB's loaded, and prints "stop LINE STATE" for each line that it stops at. Run it in an empty folder.
set -eu
program=$3

steps() {
  for _ in $(seq 500); do printf '%s\n' "$@"; done
}

# An answer follows each "at LINE".
pair() {
  awk '$1 == "at" { line = $2 } $1 == "state" && line { print "stop", line, ($2 ~ /^[0-9]+$/ ? $2 : "-"); line = 0 }'
}

# shellcheck disable=SC2016 # the dollars are the programs'
case $1 in
  byebug)
    steps 'puts "", "state #{$state}"' step | "$2" -S byebug --no-rc "$program" 2>&1 |
      sed 's/^=> *\([0-9]*\):.*/at \1/' | pair
    ;;
  stock-pdb)
    # It also stops at calls, returns and exceptions, and at the end it begins again.
    steps '!print("\nstate", globals().get("state"))' step | "$2" -m pdb "$program" 2>&1 |
      sed -n -e '/The program finished/,$d' -e '/--Call--\|--Return--\|^(Pdb) [A-Za-z]*Error\|StopIteration/{n;d}' \
        -e "s|.*> $program(\([0-9]*\)).*|at \1|" -e p | pair
    ;;
  stock-perl)
    { steps 'print "\nat ", $DB::finished ? 0 : $DB::line, "\nstate $state\n"' s; echo q; } |
      PERLDB_OPTS=ReadLine=0 setsid -w "$2" -d "$program" 2>/dev/null | pair
    ;;
  stock-octave)
    name=$(basename "$program" .m)
    # Declaring a global would make it. At the end of its input, Octave's debugger prompts for ever.
    { echo 'function s = peek(), s = []; if numel(who("global", "state")), global state; s = state; end; end'
      printf 'dbstop in %s\n%s\n' "$name" "$name"
      steps 'printf("\nstate %d\n", peek()); dbstep in' | head -n 80
      echo 'exit'; } |
      "$2" --norc --quiet --no-history --interactive --no-line-editing --path "$(dirname "$program")" 2>&1 |
      sed 's/.*stopped in .* at line \([0-9]*\) .*/at \1/' | pair
    ;;
  lua)
    "$2" "$(dirname "$0")/ask_hook.lua" "$program"
    ;;
esac
