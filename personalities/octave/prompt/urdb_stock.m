% Runs the program, and answers what stock-octave.personality types at Octave's debug prompt.
% A depth counts the frames of the user's code. Depth 0 has the base workspace and the globals.
function result = urdb_stock(verb, varargin)
  persistent state;
  mlock();
  if nargin == 0 && isempty(state)
    words = strsplit(getenv('URDB_PROMPT'));
    unsetenv('URDB_PROMPT');
    state = struct('mark', words{1}, 'all_code', words{2} == '1', 'is_over', false, 'error', []);
    atexit('urdb_stock');
    keyboard();
    try
      evalin('base', state.start);
    catch problem
      state.error = problem;
      fprintf(stderr, 'error: %s\n', problem.message);
      keyboard();
      atexit('urdb_stock', false);
      exit(1);
    end
    exit(0);
  elseif nargin == 0
    state.is_over = true;
    keyboard();
  elseif strcmp(verb, 'code')
    % Each evalin goes up one frame, and asks here what to run there.
    result = state.code;
    if varargin{1} > 0
      result = sprintf('evalin("caller", urdb_stock("code", %d));', varargin{1} - 1);
    end
  elseif strcmp(verb, 'get')
    result = state.value;
  elseif strcmp(verb, 'set')
    state.(varargin{1}) = varargin{2};
  else
    [message, identifier] = lasterr();
    state.frames = own_frames(state, dbstack(1));
    words = cellfun(@decoded, varargin, 'UniformOutput', false);
    try
      feval(verb, state, words{:});
    catch problem
      tell(state, 'fails', problem.message);
    end
    lasterr(message, identifier);
  end
end

function word = decoded(word)
  if ischar(word)
    word = char(sscanf(word(2:end), '%2x')');
  end
end

function tell(state, varargin)
  fields = cellfun(@num2str, varargin, 'UniformOutput', false);
  fields = strrep(strrep(strrep(fields, '\', '\\'), "\t", '\t'), "\n", '\n');
  printf('%s%s\n', state.mark, sprintf("\t%s", fields{:}));
end

% A file that begins with a function is called by its name.
function choose(state, program)
  [folder, name] = fileparts(program);
  addpath(folder);
  start = sprintf('source(char([%s]));', num2str(double(program)));
  if ~isempty(regexp(ascii_of(program), '^(\s*[%#][^\n]*\n)*\s*function\s', 'once'))
    start = sprintf('feval(char([%s]));', num2str(double(name)));
  end
  urdb_stock('set', 'start', start);
end

function text = ascii_of(file)
  text = fileread(file);
  text(double(text) > 127) = '?';
end

% Outermost first. The level of each is how far it is from the innermost of all.
function frames = own_frames(state, stack)
  if ~isempty(state.error)
    stack = state.error.stack;
  end
  library = fullfile(OCTAVE_HOME, 'share', 'octave');
  frames = struct('file', {}, 'name', {}, 'line', {}, 'column', {}, 'level', {});
  for i = numel(stack):-1:1
    [file, name] = deal(stack(i).file, regexprep(stack(i).name, '.*>', ''));
    is_skipped = ~state.all_code && strncmp(file, library, numel(library));
    if ~(isempty(file) || isempty(name) || is_skipped || strcmp(file, [mfilename('fullpath') '.m']))
      frames(end + 1) = struct('file', file, 'name', name, 'line', stack(i).line, ...
                               'column', stack(i).column, 'level', i - 1);
    end
  end
end

function where(state)
  if state.is_over || (isempty(state.frames) && ~isempty(state.error))
    tell(state, 'end');
    return;
  elseif isempty(state.frames) || (isempty(state.error) && state.frames(end).level > 0)
    tell(state, 'elsewhere');
    return;
  end
  frame = state.frames(end);
  place = {numel(state.frames), frame.line, frame.file, frame.name};
  if ~isempty(state.error)
    tell(state, 'error', place{:}, 'error', state.error.message);
    return;
  end
  lines = [ostrsplit(ascii_of(frame.file), "\n"), {''}];
  statement = lines{min(frame.line, end)}(max(1, frame.column):end);
  is_last = isempty(statement) || ~isempty(regexp(statement, '^(return|end(function)?)\>', 'once'));
  tell(state, 'stop', place{:}, merge(is_last, 'last', ''));
end

function stack(state)
  for depth = numel(state.frames):-1:1
    frame = state.frames(depth);
    tell(state, 'frame', depth, frame.line, frame.file, frame.name);
  end
end

function set_break(state, line, file)
  [~, name] = fileparts(file);
  taken = dbstop('in', name, 'at', num2str(line));
end

function verdict = is_base(state, depth)
  verdict = depth == 0 || (depth == 1 && strncmp(state.start, 'source', 6));
end

% Runs code in a frame. Above this function are its callers in this file.
function run_in(state, depth, code)
  urdb_stock('set', 'code', code);
  if is_base(state, depth)
    evalin('base', code);
  elseif ~isempty(state.error)
    error('The error has ended this call. Step back to see its variables.');
  else
    ours = find(strcmp({dbstack().name}, 'urdb_stock'), 1);
    eval(urdb_stock('code', ours + state.frames(depth).level));
  end
end

% A global can be seen also where it is not declared.
function value = value_of(state, depth, text)
  names = regexp(text, '(?<![\w.])[A-Za-z_]\w*', 'match');
  for name = intersect(names, who('global'))(:)'
    run_in(state, depth, sprintf('if ~any(strcmp(who(), "%s")), global %s; end', name{1}, name{1}));
  end
  run_in(state, depth, ['urdb_stock("set", "value", (' text '));']);
  value = urdb_stock('get');
end

function text = text_of(value)
  if ischar(value) && rows(value) <= 1
    text = ['"' undo_string_escapes(value(1:min(end, 1000))) '"'];
  elseif (isnumeric(value) || islogical(value)) && ismatrix(value) && numel(value) <= 20
    text = mat2str(value, 15);
  else
    text = sprintf('<%s %s>', sprintf('%dx', size(value))(1:end - 1), class(value));
  end
end

function count = size_of(value)
  if isstruct(value) && isscalar(value)
    count = numfields(value);
  else
    count = numel(value) * (iscell(value) || (numel(value) > 1 && ~ischar(value) && ~isobject(value)));
  end
end

function show(state, name, text, value)
  tell(state, 'value', name, text, text_of(value), class(value), size_of(value));
end

function variables(state, depth)
  if isempty(state.error) || is_base(state, depth)
    tell(state, 'scope', 'Locals', depth * ~is_base(state, depth));
    for name = setdiff(value_of(state, depth, 'who()'), [who('global'); {'ans'}])(:)'
      show(state, name{1}, name{1}, value_of(state, depth, name{1}));
    end
  end
  tell(state, 'scope', 'Globals', 0);
  for name = who('global')(:)'
    show(state, name{1}, name{1}, global_value(name{1}));
  end
end

function urdb_value__ = global_value(urdb_name__)
  eval(['global ' urdb_name__ '; urdb_value__ = ' urdb_name__ ';']);
end

function evaluate(state, depth, text)
  if isempty(regexp(text, '^\s*[\w.]+([({][^=]*[)}][\w.]*)*\s*[-+*/]?=[^=]|;\s*$', 'once'))
    show(state, text, text, value_of(state, depth, text));
  else
    run_in(state, depth, [text ';']);
  end
end

function holds(state, depth, text)
  value = value_of(state, depth, text);
  tell(state, 'truth', ~isempty(value) && all(value(:)));
end

function contents(state, depth, text)
  value = value_of(state, depth, text);
  tell(state, 'contents', text_of(value), regexprep(evalc('save("-text", "-", "value")'), '^[^\n]*', '', 'once'));
end

function children(state, depth, text, start, count)
  value = value_of(state, depth, text);
  for i = start + 1:min(start + count, size_of(value))
    if isstruct(value) && isscalar(value)
      name = fieldnames(value){i};
      show(state, name, merge(isvarname(name), [text '.' name], ''), value.(name));
    elseif iscell(value)
      show(state, sprintf('{%d}', i), sprintf('%s{%d}', text, i), value{i});
    else
      show(state, sprintf('(%d)', i), sprintf('%s(%d)', text, i), value(i));
    end
  end
end
