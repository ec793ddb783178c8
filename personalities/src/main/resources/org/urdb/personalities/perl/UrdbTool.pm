# Loaded ahead of Urdb.pm, this says that the script is a tool such as prove, and makes no stops.
package UrdbTool;

use strict;
use warnings;

1;
