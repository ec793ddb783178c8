% What the shared helpers leave to Octave. The first argument names a subfunction.
function result = urdb_dialect__(name, varargin)
  mlock();
  result = feval(name, varargin{:});
end

function call = call_of(frame)
  call = __urdb_frames__('call_at', str2double(frame));
end

function names = names_in(scope, frame)
  if strcmp(scope, 'globals')
    names = who('global')(:)';
  else
    names = __urdb_frames__('variables', call_of(frame));
  end
end

function value = value_in(scope, frame, expression)
  if strcmp(scope, 'globals')
    value = __urdb_frames__('global_value', expression);
  else
    value = __urdb_watch__('evaluate', call_of(frame), expression);
  end
end

function text = quoted(text)
  text = ['"' undo_string_escapes(text) '"'];
end

function text = object_text(value)
  text = ['<' class(value) '>'];
end

% Private properties too.
function fields = object_fields(value)
  warning('off', 'Octave:classdef-to-struct', 'local');
  fields = builtin('struct', value)(1);
end
