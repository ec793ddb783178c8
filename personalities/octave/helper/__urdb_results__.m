% The tracer calls this with what a call has returned, when the helper asks for that.
function __urdb_results__(varargin)
  __urdb_frames__('slot', 'results', varargin);
end
