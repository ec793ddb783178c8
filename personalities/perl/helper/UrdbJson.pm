# As much JSON as the adapter needs. JSON::PP would load a dozen modules into the program.
package UrdbJson;

use strict;
use warnings;

my %ESCAPED = ( b => "\b", f => "\f", n => "\n", r => "\r", t => "\t" );

# Numbers and flags are written as strings, which the adapter converts.
sub encode {
    my ($value) = @_;
    return 'null'                                                 if !defined $value;
    return '[' . join( q{,}, map { encode($_) } @{$value} ) . ']' if ref $value eq 'ARRAY';
    if ( ref $value ) {
        return
            '{'
          . join( q{,}, map { encode($_) . q{:} . encode( $value->{$_} ) } sort keys %{$value} )
          . '}';
    }
    return q{"} . $value =~ s/([^ !#-\[\]-~])/escape(ord $1)/ger . q{"};
}

sub escape {
    my ($point) = @_;
    return sprintf '\u%04x', $point if $point < 0x10000;
    return escape(0xfffd) if $point > 0x10ffff;
    return escape( 0xd7c0 + ( $point >> 10 ) ) . escape( 0xdc00 + ( $point & 0x3ff ) );
}

sub decode {
    my ($text) = @_;
    return next_value( \$text );
}

sub next_value {
    my ($text) = @_;
    ${$text} =~ /\G[\s,:]+/gc;
    if ( ${$text} =~ /\G([[{])/gc ) {
        my ( $is_list, @items ) = $1 eq '[';
        push @items, scalar next_value($text) while ${$text} !~ /\G\s*[]}]/gc;
        return $is_list ? \@items : {@items};
    }
    return next_string($text) if ${$text} =~ /\G"/gc;
    if ( ${$text} =~ /\G([\w.+-]+)/gc ) {
        return $1 eq 'null' ? undef : "$1";
    }
    die "The request is not JSON.\n";
}

sub next_string {
    my ($text) = @_;
    my $string = q{};
    while ( ${$text} =~ /\G(?:([^"\\]+)|\\u(....)|\\(.))/gcs ) {
        $string .= $1 // ( defined $2 ? chr hex $2 : $ESCAPED{$3} // $3 );
    }
    ${$text} =~ /\G"/gc;
    $string  =~ s/([\x{d800}-\x{dbff}])(.)/chr( ( ord($1) - 0xd7c0 << 10 ) + ord($2) - 0xdc00 )/ges;

    # Otherwise a letter below 256 would not count as one in a pattern.
    utf8::upgrade($string);
    return $string;
}

1;
