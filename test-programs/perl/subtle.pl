use strict;
use warnings;

my $sum = 0.3;
$sum = 0.1 + 0.2;    # @sum
my $digits = '12';   # @digits
my $number = $digits + 1;
$number++;           # @done
