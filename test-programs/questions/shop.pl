# Tests add a print statement at each tag. With an argument, two more threads do the same work.
use strict;
use warnings;
use threads;

my $sold = 0;

sub tax {
    my ( $net, $rate ) = @_;
    my $due = int( $net * $rate / 100 );    # @tax
    return $due;                            # @due
}

sub discount {
    my $order  = shift;
    my $amount = shift;
    $order->{price} -= $amount;             # @discount
    return;
}

sub sell {
    my ($rate) = @_;
    my $label;
    my $order = { price => 500 };           # @made
    my $total = 0;                          # @zero
    for my $i ( 1 .. 12 ) {
        $label = "item $i";
        my $gross = $i * 40 + tax( $i * 40, $rate );    # @gross
        $total += $gross;                               # @total
        if ( $i % 5 == 0 ) {
            discount( $order, $i );
        }
        $sold += 1;                                     # @sold
    }
    print "$label: rate $rate makes $total\n";          # @report
    return $total + $order->{price};                    # @sum
}

my @workers = map { threads->create( \&sell, $_ ) } @ARGV ? ( 7, 21 ) : ();
my $result  = sell(10);
$_->join for @workers;
print "done $result\n";                                 # @end
