use strict;
use warnings;

my @numbers = (1) x 500;
my %stock   = map { ( "part$_" => { count => $_ } ) } 1 .. 500;
splice @numbers, 300, 0, 9;    # @inserted
$stock{part400}{count} = 0;    # @nested
print "done\n";                # @end
