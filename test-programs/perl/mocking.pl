# Replaces what a debugger might use, and prints how often the mock was called.
use strict;
use warnings;
use Cwd ();

sub work {    ## no critic (RequireArgUnpacking)
    my $total = 0;
    for my $item (@_) {
        $total += $item;    # @adds
    }
    return $total;
}

my $calls = 0;
no warnings 'redefine';    ## no critic (ProhibitNoWarnings)
local *Cwd::abs_path = sub { $calls++; return '/mocked' };
require Text::Abbrev;
Text::Abbrev::abbrev('word');
print work( 1, 2, 3 ), " $calls\n";
