# Answers the requests that only questions about the past make.
package UrdbQuestions;

use strict;
use warnings;

use UrdbFollow  ();
use UrdbFrames  ();
use UrdbRecipes ();
use UrdbScope   ();
use UrdbValues  ();
use UrdbWatch   ();

our %REQUESTS = (
    follow =>
      sub { UrdbFollow::describe( UrdbFrames::call_at( $_[0]{frame} ), $_[0]{expression} ) },
    owner        => sub { UrdbFollow::owner( $_[0]{watch} ) },
    sample       => \&sample,
    render       => \&render,
    sample_watch => \&sample_watch,
    render_watch => \&render_watch,
    arguments    => \&arguments,
    statement    => sub { +{ syntax => 'PERL' } },
);

# Each reader gives a value, as UrdbWatch::value_of does. If a condition does not hold, no row does.
sub row {
    my ( $request, @readers ) = @_;
    my @cells;
    for my $reader (@readers) {
        my @found = eval { $reader->() };
        return [] if @found && $request->{conditional} eq 'true' && !@cells && !$found[0];
        push @cells, @found
          ? { text => UrdbWatch::shown(@found),   digest => 'a value' }
          : { text => UrdbValues::error_text($@), digest => q{} };
    }
    return \@cells;
}

sub sample {
    my ($request) = @_;
    my $call      = UrdbWatch::innermost_own();
    my @texts     = @{ $request->{expressions} };
    my $recipe    = $request->{recipe} eq 'true'
      && UrdbRecipes::recipe( map { UrdbWatch::prepare( $call, $_ ) } @texts );
    $texts[0] = "!!($texts[0]\n)" if $request->{conditional} eq 'true';
    my $reader = sub {
        my ($text) = @_;
        return sub { UrdbWatch::evaluate( $call, $text ) };
    };
    return {
        recipe   => $recipe || undef,
        readings => row( $request, map { $reader->($_) } @texts )
    };
}

sub compiled {
    my ($rest) = @_;
    return UrdbScope::compile_text("sub { scalar($rest) }") // die $@;
}

sub render {
    my ($request) = @_;
    my ( @values, @readers );
    for my $code ( map { compiled($_) } @{ $request->{notes} } ) {
        push @readers, sub { ( $code->( my @copies = @values ), 0 ) };
    }
    my @rows;
    for my $sample ( @{ $request->{samples} } ) {
        @values = UrdbRecipes::values_in($sample);
        push @rows, row( $request, @readers );
    }
    return \@rows;
}

sub sample_watch {
    my ($request) = @_;
    my $watch = $request->{watch};
    my $expression =
      $watch->{roams}
      ? UrdbWatch::prepare( UrdbWatch::innermost_own(), $watch->{expression} )
      : $watch;
    my $recipe  = $request->{recipe} eq 'true' && UrdbRecipes::recipe($expression);
    my $reading = UrdbWatch::reading($watch);

    # Under strict, a name that is not declared here never will be.
    $recipe = { words => [0], notes => [] }
      if $watch->{roams} && $reading->{text} =~ /\A[(]Global symbol /;
    my @found = eval { UrdbWatch::watched_value($watch) };
    return { recipe => $recipe && !ref $found[0] ? $recipe : undef, readings => [$reading] };
}

sub render_watch {
    my ($request) = @_;
    my ( $watch, $code ) = ( $request->{watch}, compiled( $request->{notes}[0] ) );
    my @rows;
    for my $sample ( @{ $request->{samples} } ) {
        my @found = eval { $code->( UrdbRecipes::values_in($sample) ) };
        @found = () if $watch->{roams} && !defined $found[0];
        push @rows, [ UrdbWatch::reading_of( $watch, @found ) ];
    }
    return \@rows;
}

sub arguments {
    my $call  = UrdbWatch::innermost_own();
    my @given = map { @{$_} } UrdbScope::arguments_of($call);
    my $frame = UrdbFrames::frame_of($call);
    return {
        path     => UrdbValues::readable( $frame->{path} ),
        line     => $frame->{line},
        calledAs => UrdbFrames::name_of( $call->{routine} ),
        names    => [ map { "\$_[$_]" } 0 .. $#given ],
        values   => [ map { UrdbValues::text($_) } @given ],
    };
}

1;
