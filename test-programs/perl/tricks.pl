# It prints the prompt and then reads, as the debugger does. Its argument chooses an ending.
use strict;
use warnings;
use Time::HiRes qw(sleep);

print '  DB<1> ';
chomp( my $line = readline *STDIN );    # @ask
my $cart  = { items => [ $line, 2 ], long => [ 1 .. 500 ] };
my $turns = 0;                                                 # @ready
print "got $line\n";
while ( $ARGV[0] eq 'spin' ) {
    $turns += 1;                                               # @spin
    sleep 0.002;
}
die "$cart->{items}[0]\n" if $ARGV[0] eq 'fail';               # @fail
exit 3 + $turns;
