# Writes the recipes by which values.c reads plain scalars without running perl.
#
# An expression is split in two. The tracer reads its paths, such as $a->{b}[$i], at each halt. What
# is left of it is evaluated later, on the values that were read.
package UrdbRecipes;

use strict;
use warnings;

use B         ();
use UrdbScope ();

# Each step has two operands.
my %STEP = (
    end      => 0,
    lexical  => 1,    # a call's id, or 0 for the innermost, and an index in its pad
    pad      => 2,    # a pad's address, and an index
    glob     => 3,    # a glob's address, and which of its slots
    address  => 4,    # a value's
    referent => 5,
    index    => 6,    # the number
    key      => 7,    # its length, and the number of words that follow and hold it
    item     => 8,
    value    => 9,
);
my %GLOB_SLOT = ( q{$} => 0, q{%} => 4, q{@} => 5 );
my ( $INTEGER, $NUMBER, $TEXT, $UNICODE, $UNSIGNED ) = ( 0x100, 0x200, 0x400, 1 << 29, 1 << 31 );

# The bits of $^H for "use integer", "use locale", "use bytes" and overloaded constants.
my $ODD_ARITHMETIC = 0x1 | 0x4 | 0x8 | 0x1f000;
my $SCALAR         = qr/\$[a-zA-Z]\w*/a;
my $INDEX          = qr/[[](?:-?\d{1,9}|$SCALAR)[]]/a;
my $KEY            = qr/[{](?:\w+|'[ -&(-Z^-~]*'|$SCALAR)[}]/a;
my $SUBSCRIPT      = qr/$INDEX|$KEY/;
my $PATH           = qr/$SCALAR(?:::\w+)*(?:(?:->)?$SUBSCRIPT)*/a;

# What is left of an expression may have only these, none of which has an effect.
my $ARITHMETIC = qr/[+](?![+])|-(?![-a-z])|[*()]|[\/%]\s/;
my $LOGIC      = qr/[=!<>]=|&&|[|][|]|[<>!]|(?:eq|ne|and|or|not)\b/;
my $LITERAL    = qr/\d+(?:[.]\d+)?|'[^'\\]*'|"[^"\\\$\@]*"/;
my $REST       = qr/\A(?:\s|\$_[[]\d+[]]|$LITERAL|$ARITHMETIC|$LOGIC)++\z/;

sub variable {
    my ( $expression, $name ) = @_;
    return ( $STEP{address}, $expression->{identity}[0], 0 ) if $name eq '$UrdbWatch::OWNER';
    my ( $kind, $owner, $index ) =
      @{ $expression->{places}{$name} // [ our => $expression->{package} ] };
    my $program = ${ B::main_cv() };
    return ( $STEP{lexical}, $owner, $index ) if $kind eq 'own' || $kind eq 'call';
    if ( $kind ne 'our' ) {
        my $cv = $kind eq 'sub' ? UrdbScope::sub_named($owner) : $owner == $program && B::main_cv();
        return ( $STEP{pad}, ${ UrdbScope::first_pad( $cv || die "Unfit\n" ) }, $index );
    }
    my ( $sigil, $package, $word ) = $name =~ /\A(.)(?:(.*)::)?(\w+)\z/;
    my $stash = UrdbScope::stash( $package // $owner );
    die "Unfit\n" if !exists $stash->{$word} || ref \$stash->{$word} ne 'GLOB';
    return ( $STEP{glob}, ${ B::svref_2object( \$stash->{$word} ) }, $GLOB_SLOT{$sigil} );
}

sub subscript {
    my ( $expression, $subscript ) = @_;
    my $key = substr $subscript, 1, -1;
    return ( variable( $expression, $key ), $STEP{item}, 0, 0 ) if $key       =~ /\A\$/;
    return ( $STEP{index}, $key, 0 )                            if $subscript =~ /\A[[]/;
    die "Unfit\n"                                               if $key       =~ /\A0./;
    $key =~ s/\A'(.*)'\z/$1/;
    my @words = unpack 'q*', $key . "\0" x 8;
    return ( $STEP{key}, length $key, scalar @words, @words );
}

sub path {
    my ( $expression, $text ) = @_;
    my ( $name, $rest ) = $text =~ /\A(\$[\w:]+)(.*)\z/;
    substr $name, 0, 1, $rest =~ /\A[[]/ ? q{@} : q{%} if $rest =~ /\A[[{]/;
    my $is_container = $name =~ /\A[\@%]|\A\$UrdbWatch::/;
    my @words        = variable( $expression, $name );
    for my $subscript ( $rest =~ /($SUBSCRIPT)/g ) {
        push @words, $is_container ? () : ( $STEP{referent}, 0, 0 ),
          subscript( $expression, $subscript );
        $is_container = 0;
    }
    return ( @words, $STEP{value}, 0, 0 );
}

# For prepared expressions. Nothing if the tracer cannot read them.
sub recipe {
    my (@expressions) = @_;
    my ( $paths, @words, @rests ) = (0);
    for my $expression (@expressions) {
        my $text = $expression->{text};
        $text =~
          s/[{]"((?:\\x[{][2-7].[}])*)"[}]\z/"{'" . $1 =~ s{\\x[{](..)[}]}{chr hex $1}ger . "'}"/e
          if $expression->{identity};
        return if $text =~ /['"].*\$|\$_\b/s || $expression->{hints} & $ODD_ARITHMETIC;
        eval {
            $text =~ s/($PATH)/push @words, path( $expression, "$1" ); '$_[' . $paths++ . ']'/ge;
            1;
        } or return;
        return if $text !~ $REST;
        push @rests, $text;
    }
    return $paths ? { words => [ @words, $STEP{end} ], notes => \@rests } : undef;
}

sub values_in {
    my ($sample) = @_;
    my ( $bytes, @values ) = pack 'H*', $sample;
    my $take = sub { unpack $_[0], substr $bytes, 0, 8, q{} };
    while ( substr $bytes, 0, 1, q{} ) {
        my $flags   = $take->('Q');
        my $integer = $flags & $INTEGER ? $take->( $flags & $UNSIGNED ? 'Q' : 'q' ) : undef;
        my $number  = $flags & $NUMBER  ? $take->('d')                              : undef;
        my $value   = $integer // $number;
        if ( $flags & $TEXT ) {
            my $length = $take->('Q');
            my $text   = substr $bytes, 0, $length, q{};
            utf8::decode($text) if $flags & $UNICODE;
            $value = defined $value && "$value" eq $text ? $value : $text;
        }
        push @values, $value;
    }
    return @values;
}

1;
