# Loaded ahead of Urdb.pm, this says that the program makes no stops: a tool such as prove, or -e.
package UrdbTool;

use strict;
use warnings;

1;
