# perl -I. -MAskPerl -d PROGRAM: has perl's own debugger step to the end, and print each stop.
package AskPerl;

use strict;
use warnings;

my $MOST_STEPS = 500;

## no critic (ProhibitPackageVars): these are the debugger's interface
sub note {
    print {*STDOUT} "\nstop $DB::line ", $main::state // q{-}, "\n" if !$DB::finished;
    return;
}

@DB::typeahead = ( 'AskPerl::note()', '< AskPerl::note()', ('s') x $MOST_STEPS, 'q' );

1;
