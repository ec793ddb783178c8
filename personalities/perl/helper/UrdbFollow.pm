# Watches that follow an element of one array or hash, under any name.
package UrdbFollow;

use strict;
use warnings;
no overloading;

use B          ();
use UrdbScope  ();
use UrdbTracer ();
use UrdbWatch  ();

my $TYPE_BITS = 0xff;
my $NESTED    = qr/( [[] (?:[^][]++|(?-1))* []] | [{] (?:[^{}]++|(?-1))* [}] )/x;

# The tracer checks that it has seen both die.
sub start {
    my ( $anonymous, $named ) = ( {} );
    my $address = $anonymous + 0;
    UrdbTracer::ask('watch-deaths');
    {
        my %hash;
        $named = \%hash + 0;
    }
    undef $anonymous;
    UrdbTracer::ask( died => $address, $named );
    return;
}

# An expression for a reference to what holds it, and its subscript. Nothing if it is no element.
sub split_path {
    my ($text) = @_;
    $text =~ s/\A\s+|\s+\z//g;
    my ($reference) = $text =~ /\A(?|(.+)->\$[*]|\$(\$\w+))\z/s;
    return ( $reference, q{} ) if $reference;
    my ( $start, $arrow, $subscript ) = $text =~ /\A([\$(].*?)(->)?$NESTED\z/s or return;
    my $sigil = $subscript =~ /\A[[]/ ? q{@} : q{%};
    return ( $start,              $subscript ) if $start =~ /[]}]\z/ && $start !~ /\A\$[{]/;
    return ( "\\$sigil\{$start}", $subscript ) if $arrow;
    return ( "\\$sigil" . substr( $start, 1 ), $subscript );
}

sub key_of {
    my ( $call, $owner, $subscript ) = @_;
    my $inner   = substr $subscript, 1, -1;
    my $is_hash = $subscript =~ /\A[{]/;
    my ($key)   = $is_hash
      && $inner =~ /\A\s*(-?\w+)\s*\z/a ? "$1" : UrdbWatch::evaluate( $call, "scalar($inner)" );
    return '[' . ( $key < 0 ? $key + @{$owner} : int $key ) . ']' if !$is_hash;
    return '{"' . join( q{}, map { sprintf '\x{%x}', ord } split //, "$key" ) . '"}';
}

sub describe {
    my ( $call, $text ) = @_;
    my $watch = UrdbWatch::describe( $call, $text );
    return $watch if $text =~ /\A\s*[\$\@%][\w:]+\s*\z/ || $text =~ /\A\s*\$_[[]\d+[]]\s*\z/;
    return { %{$watch}, caveat => 'it is no single element' } if $watch->{is_list};
    my ( $holder, $subscript ) = split_path($text)
      or die "Only a variable or an element can be followed.\n";
    my ($owner) = UrdbWatch::evaluate( $call, "scalar($holder)" );
    my $head    = B::svref_2object($owner);
    my $step    = $subscript ? key_of( $call, $owner, $subscript ) : q{$*};
    return {
        %{ UrdbScope::prepare( $call, q{} ) },
        text     => $subscript ? "\$UrdbWatch::OWNER->$step" : '${$UrdbWatch::OWNER}',
        identity => [ ${$head}, $head->FLAGS & $TYPE_BITS ],
        call     => 0,
    };
}

# The array or hash whose element a watch reads now.
sub owner {
    my ($watch)  = @_;
    my ($holder) = split_path( $watch->{text} ) or return;
    my ($owner) =
      UrdbWatch::value_of( UrdbWatch::innermost(), { %{$watch}, text => "scalar($holder)" } );
    return
      ref $owner
      ? { text => $holder =~ s/\A\\[\@%][{](.*)[}]\z/$1/sr =~ s/\A\\//r, digest => $owner + 0 }
      : undef;
}

1;
