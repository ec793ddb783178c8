use strict;
use warnings;
use Test::More;
use Test2::API qw(intercept);

sub total {
    my ( $sum, $discount ) = @_;
    $sum -= $discount * 2;    # @fault
    return $sum;
}

is( total( 30, 0 ), 30, 'no discount' );
my $lived = eval { die "expected\n" };
ok( !$lived, 'an expected error' );
TODO: {
    local $TODO = 'known to fail';
    is( total( 1, 1 ), 0, 'small sums' );
}
intercept { fail('meant to fail') };

my $amount = total( 30, 5 );
is( $amount, 25, 'a discount' );    # @assertion
subtest parts => sub {
    is_deeply( [ 1, 2 ], [ 1, 3 ], 'lists' );    # @subtest
};
done_testing;
