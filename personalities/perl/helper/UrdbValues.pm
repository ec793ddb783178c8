# Values as text and as trees. No value is too large, and no overloaded operator is run.
package UrdbValues;

use strict;
use warnings;
no overloading;

use B          ();
use UrdbFrames ();

my ( $LONGEST_TEXT, $ITEMS_SHOWN, $DEEPEST_SHOWN ) = ( 1000, 50, 4 );
my %ESCAPES = ( "\n" => '\n', "\t" => '\t', "\r" => '\r', map { $_ => "\\$_" } qw(" \\ $ @) );

# What a reference refers to, whatever its class: ARRAY, HASH, CODE and so on.
sub kind {
    my ($value) = @_;
    return ref $value && "$value" =~ /(\w+)[(]0x\w+[)]\z/ ? "$1" : q{};
}

sub refers_to_scalar {
    my ($value) = @_;
    return scalar grep { $_ eq kind($value) } qw(SCALAR REF);
}

# Bytes that are valid UTF-8 are shown as the characters that they stand for.
sub readable {
    my ($text) = @_;
    utf8::decode($text) if !utf8::is_utf8($text);
    return $text;
}

sub is_number {
    my ($value) = @_;
    my $flags = B::svref_2object( \$value )->FLAGS;
    return $flags & ( B::SVf_IOK | B::SVf_NOK ) && "$value" eq $value + 0;
}

# Perl prints 15 digits, which do not tell 0.1 + 0.2 from 0.3.
sub in_full {
    my ($value) = @_;
    no warnings 'numeric';    ## no critic (ProhibitNoWarnings): any string may come here
    my $text = "$value";
    return $text == $value || $text !~ /\A-?\d/ ? $text : sprintf '%.17g', $value;
}

sub quoted {
    my ($string) = @_;
    $string =~
s{(["\\\$\@]|[^ -~\x{a0}-\x{d7ff}\x{e000}-\x{10ffff}])}{$ESCAPES{$1} // sprintf '\x{%x}', ord $1}ge;
    return qq{"$string"};
}

sub text {
    my ( $value, @within ) = @_;
    my $text = ref $value ? reference_text( $value, @within ) : plain_text($value);
    return length $text > $LONGEST_TEXT ? substr( $text, 0, $LONGEST_TEXT ) . '...' : $text;
}

sub error_text {
    my ($error) = @_;
    use overloading;
    my $speaks =
      !ref $error || eval { UNIVERSAL::can( $error, '(""' ) };   ## no critic (ProhibitUniversalCan)
    my $text = $speaks ? readable("$error") : text($error);
    return $text =~ s/ at expression line \d+//gr =~ s/\s+\z//r;
}

sub plain_text {
    my ($value) = @_;
    return 'undef'         if !defined $value;
    return "$value"        if ref \$value eq 'GLOB';
    return in_full($value) if is_number($value);
    return quoted( substr readable( substr $value, 0, 4 * $LONGEST_TEXT ), 0, $LONGEST_TEXT );
}

sub reference_text {
    my ( $value, @within ) = @_;
    my $kind  = kind($value);
    my $class = ref $value eq $kind ? q{} : ref($value) . q{ };
    return sprintf 'qr/%s/%s', re::regexp_pattern($value) if re::is_regexp($value);
    return $class . '\&' . UrdbFrames::sub_name( B::svref_2object($value) ) if $kind eq 'CODE';
    return $class . q{\\} . *{$value}                                       if $kind eq 'GLOB';
    my $is_cut = @within >= $DEEPEST_SHOWN || grep { $_ == $value } @within;
    return $class . q{\\} . ( $is_cut ? '...' : text( ${$value}, @within, $value ) )
      if refers_to_scalar($value);
    return "$value" if $kind ne 'ARRAY' && $kind ne 'HASH';
    my $items = $is_cut ? '...' : items_text( $value, @within );
    return $class . ( $kind eq 'ARRAY' ? "[$items]" : "{$items}" );
}

sub items_text {
    my ( $container, @within ) = @_;
    my ( $is_hash, $length, @parts ) = ( kind($container) eq 'HASH', 0 );
    for my $step ( steps( $container, 0, $ITEMS_SHOWN ) ) {
        last if $length > $LONGEST_TEXT;
        my $item = text( item( $container, $step ), @within, $container );
        push @parts, $is_hash ? key_text($step) . " => $item" : $item;
        $length += length $parts[-1];
    }
    return join ', ', @parts, @parts < item_count($container) ? '...' : ();
}

sub key_text {
    my ($key) = @_;
    return $key =~ /\A[[:alpha:]_]\w*\z/a ? $key : quoted( readable($key) );
}

sub item_count {
    my ($value) = @_;
    my $kind = kind($value);
    return $kind eq 'ARRAY' ? scalar @{$value} : $kind eq 'HASH' ? scalar keys %{$value} : 0;
}

# One page of an array's indexes or a hash's keys.
sub steps {
    my ( $container, $start, $count ) = @_;
    my $size = item_count($container);
    my @page = $start .. ( $start + $count < $size ? $start + $count : $size ) - 1;
    return kind($container) eq 'HASH' ? ( sort keys %{$container} )[@page] : @page;
}

sub item {
    my ( $container, $step ) = @_;
    my $kind = kind($container);
    return
        $kind eq 'ARRAY' ? $container->[$step]
      : $kind eq 'HASH'  ? $container->{$step}
      :                    ${$container};
}

sub store {
    my ( $container, $step, $value ) = @_;
    my $kind = kind($container);
    ${
          $kind eq 'ARRAY' ? \$container->[$step]
        : $kind eq 'HASH'  ? \$container->{$step}
        :                    $container
    } = $value;
    return;
}

# Changes when anything that the value holds does, however deep or long. Listing a hash ends an
# `each` loop over it, so where the program is to go on, such a hash makes this fail instead.
# One that is portable leaves out addresses, so it is the same in another process.
sub digest {
    my ( $whole,    $program_goes_on, $is_portable ) = @_;
    my ( $contents, %seen,            @waiting )     = (q{});
    push @waiting, $whole;
    while (@waiting) {
        my $value = pop @waiting;
        my $kind  = kind($value);
        if ( !$kind || $seen{ $value + 0 }++ ) {
            my $text = $kind && $is_portable ? $kind : defined $value ? in_full($value) : undef;
            $contents .= defined $text ? length($text) . ":$text" : q{-};
            next;
        }
        if ( $kind eq 'HASH' && $program_goes_on && B::svref_2object($value)->RITER != -1 ) {
            die "The hash is in use.\n";
        }
        my @parts =
            $kind eq 'ARRAY'         ? @{$value}
          : $kind eq 'HASH'          ? map { $_ => $value->{$_} } sort keys %{$value}
          : refers_to_scalar($value) ? ${$value}
          : reference_text($value) . ( $kind eq 'CODE' && !$is_portable ? $value : q{} );
        $contents .= ref($value) . @parts;
        push @waiting, @parts;
    }
    utf8::encode($contents);

    return portable_hash($contents) if $is_portable;

    # Perl's own hash has only 32 bits, so two are taken.
    return B::hash($contents) . B::hash( scalar reverse $contents );
}

# Perl's own is salted anew in each process.
sub portable_hash {
    my ($bytes) = @_;
    use integer;
    my $hash = length $bytes;
    for my $word ( unpack 'q*', $bytes . "\0" x 7 ) {
        $hash = ( $hash ^ $word ) * 2_177_342_782_468_422_677;
        $hash ^= $hash >> 32 & 0xffffffff;
    }
    return "$hash";
}

1;
