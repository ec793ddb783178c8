# What the user types in the console. An object of this class is a handle that keeps what it prints.
package UrdbConsole;

use strict;
use warnings;

my %HARMLESS = map { $_ => 1 } qw(
  abs and chr cmp defined eq exists ge gt hex index int join keys lc le length lt ne not oct or ord
  ref reverse scalar sort sprintf sqrt uc values x
);

# perl -d's commands for showing a value are "p" and "x".
sub expression_in {
    my ($input) = @_;
    return $input =~ s/\A\s*[px]\s+(?=[^=\s])//r;
}

# Errs towards no, which only costs a checkpoint.
sub only_looks {
    my ($text) = @_;
    return 0 if $text =~ /[\@\$][{]\s*[[\\]|`/;

    # What is left without strings, variables, hash keys and comparisons?
    for ($text) {
        s/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/0/gs;
        s/[\$\@%]#?[\w:]+/0/g;
        s/[{]\s*\w+\s*[}]/[0]/g;
        s/<=>|[=!]=|(?<![<>])[<>]=|&&(?!=)/ /g;
    }
    return 0 if $text =~ /=|[+][+]|--|&|->\s*[\w(]|<\w*>/;
    return !grep { !$HARMLESS{$_} } $text =~ /\b([[:alpha:]_]\w*)/g;
}

sub TIEHANDLE {
    my ( $class, $printed ) = @_;
    return bless { printed => $printed }, $class;
}

sub PRINT {
    my ( $self, @items ) = @_;
    ${ $self->{printed} } .= join( $, // q{}, @items ) . ( $\ // q{} );
    return 1;
}

sub PRINTF {
    my ( $self, $format, @items ) = @_;
    ${ $self->{printed} } .= sprintf $format, @items;
    return 1;
}

1;
