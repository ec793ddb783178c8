# Long after its last change, a hash gives way to an equal one between two stops.
use strict;
use warnings;

my $cell    = { value => 1 };
my $address = $cell + 0;
$cell->{value} = 3;
for my $turn ( 1 .. 20 ) {
    $address += 0;
}
undef $cell, $cell = { value => 3 };    ## no critic (ProhibitCommaSeparatedStatements) @again
die "another address\n" if $cell != $address;
print "done\n";                         # @end
