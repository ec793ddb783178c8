package UrdbTests;

# Tells which results of Test::More and Test2 are failures. All of them pass through one method.

use strict;
use warnings;
use UrdbFrames ();
use UrdbScope  ();

our $JUDGE = 'Test2::Hub::process';

# The latest failure's name, and what has been said of it since.
my @report;

# The innermost call is the judge's.
sub has_failed {
    my ($arguments) = UrdbScope::arguments_of( UrdbFrames::call_at( UrdbFrames::depth() ) );
    my ( $hub, $event ) = @{$arguments};

    # What is intercepted is meant to fail, and a subtest fails only for checks already shown.
    return 0 if $event->{pass} || $hub->isa('Test2::Hub::Interceptor');
    my $facets = $event->facet_data;
    my @said   = map { $_->{details} // () } @{ $facets->{info} // [] };
    if ( !$facets->{assert} ) {
        push @report, grep { /\S/ && !/\A\s*Failed test/ } @said if @report;
        return 0;
    }
    return 0 if $facets->{assert}{pass} || $facets->{amnesty} || $facets->{parent};
    @report = ( $facets->{assert}{details} // '(unnamed)', @said );
    return 1;
}

sub failure {
    return bless { text => join "\n", grep { length } map { s/\s+\z//r } @report }, __PACKAGE__;
}

1;
