# Each hash takes the address of one that has died. The program checks that.
use strict;
use warnings;

my $table   = { key => 1 };
my $address = $table + 0;
$table->{key} = 2;                      # @first
$table->{key} = 3;                      # @second
undef $table, $table = { key => 3 };    ## no critic (ProhibitCommaSeparatedStatements) @dies @dict
die "another address\n" if $table != $address;
$table->{key} = 4;                      # @end @later
print "done\n";
