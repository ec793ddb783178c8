# Talks to the tracer in perl/tracer, which has taken over this file's study op.
package UrdbTracer;

use strict;
use warnings;

our $MESSAGE;

# Returns the numbers in the tracer's reply.
sub ask {
    my ( $verb, @numbers ) = @_;
    $MESSAGE = sprintf '%s %x %x', $verb, map { $_ // 0 } @numbers[ 0, 1 ];
    study $MESSAGE;
    return split q{ }, $MESSAGE;
}

sub reply {
    ($MESSAGE) = @_;
    return;
}

# Hands the op back to perl before any other file is compiled.
ask('hello');

1;
