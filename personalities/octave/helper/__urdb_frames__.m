% The calls on the tracer's stack, and code that runs in them.
% The first argument names a subfunction.
function varargout = __urdb_frames__(name, varargin)
  mlock();
  [varargout{1:nargout}] = feval(name, varargin{:});
end

function reply = ask(message)
  reply = getenv(['urdb= ' message]);
end

function count = depth()
  count = str2double(ask('depth'));
end

% The outermost call is at depth 1. Depth 0 stands for the program's frame once it has ended.
function call = call_at(level)
  reply = ask(sprintf('call %x', level));
  breaks = find(reply == "\n", 2);
  facts = sscanf(reply(1:breaks(1)), '%f');
  call = struct('depth', level, 'id', facts(1), 'frame', facts(2), 'line', facts(3), ...
                'stops', facts(4), 'is_script', facts(5), ...
                'name', reply(breaks(1) + 1:breaks(2) - 1), 'path', reply(breaks(2) + 1:end));
end

function call = innermost()
  call = call_at(depth());
end

% Empty if no call on the stack has this id.
function call = call_with_id(id)
  for level = depth():-1:1
    call = call_at(level);
    if call.id == id
      return;
    end
  end
  call = [];
end

% The call whose variables this one uses: a script has none of its own.
function call = owner_of(call)
  while call.depth > 1 && (call.is_script || ~call.id)
    call = call_at(call.depth - 1);
  end
end

% The frames that the user sees, innermost first.
function frames = shown()
  frames = {};
  for level = depth():-1:1
    call = call_at(level);
    if call.stops
      frames{end + 1} = frame_of(call);
    end
  end
  if isempty(frames)
    call = call_at(0);
    text = fileread(call.path);
    call.name = '<end of program>';
    call.line = 1 + sum(text(1:find(text > ' ', 1, 'last')) == "\n");
    frames = {frame_of(call)};
  end
end

function frame = frame_of(call)
  frame = struct('handle', sprintf('%d', call.depth), 'name', call.name, 'path', call.path, ...
                 'line', call.line, 'own', true);
end

% What passes between us and the code that the tracer runs for us in another frame.
function value = slot(name, value)
  persistent slots = struct();
  if nargin == 2
    slots.(name) = value;
  else
    value = slots.(name);
    % Holding on to a value would put off its onCleanup, and make the program copy it.
    slots.(name) = [];
  end
end

function text = code()
  text = slot('code');
end

function keep(varargin)
  slot('kept', varargin);
end

function caught()
  [message, identifier] = lasterr();
  slot('error', struct('message', message, 'identifier', identifier));
end

% All the values that an expression gives in a call.
function values = values_of(call, expression)
  slot('code', ['__urdb_frames__(''keep'', ' expression "\n);"]);
  slot('error', []);
  slot('kept', {});
  ask(sprintf('run-in %x', call.frame));
  failure = slot('error');
  if ~isempty(failure)
    rethrow(failure);
  end
  values = slot('kept');
end

% Runs statements in a call, and returns what they print.
function printed = execute(call, statements)
  slot('statements', statements);
  printed = values_of(call, 'builtin(''evalc'', __urdb_frames__(''slot'', ''statements''))'){1};
end

% What the latest call has returned, as a cell array.
function values = results()
  ask('results');
  values = slot('results');
end

% A variable may have any name, even "who".
function names = variables(call)
  names = values_of(call, 'builtin(''who'')'){1}(:)';
end

function __urdb_value__ = global_value(__urdb_name__)
  eval(['global ' __urdb_name__ '; __urdb_value__ = ' __urdb_name__ ';']);
end

function set_global(__urdb_name__, __urdb_value__)
  eval(['global ' __urdb_name__ '; ' __urdb_name__ ' = __urdb_value__;']);
end
