% The variables of each recorded pause, and the files that pass between MATLAB and
% CommandLine.java. The first argument names a local function.
function varargout = urdb_record__(name, varargin)
  mlock();
  [varargout{1:nargout}] = feval(name, varargin{:});
end

function file = open_beside_us(name, mode)
  own = mfilename('fullpath');
  file = fopen([own(1:find(own == '/', 1, 'last')) name], mode, 'n', 'UTF-8');
end

function value = request()
  file = open_beside_us('request', 'r');
  text = fread(file, [1 Inf], '*char');
  fclose(file);
  value = jsondecode(text);
end

function reply(value)
  file = open_beside_us('reply', 'w');
  fprintf(file, '%s', jsonencode(value));
  fclose(file);
end

function report(stack, uncaught)
  news = struct('stack', {num2cell(stack(:)')}, 'errors', {{}});
  if ~isempty(uncaught) && ~isempty(uncaught.message)
    news.errors = {struct('identifier', uncaught.identifier, 'message', uncaught.message)};
  end
  reply(news);
end

% With two arguments, replaces the entries at these indices.
function entry = stored(index, replacement)
  persistent entries;
  if isempty(entries)
    entries = {};
  end
  entry = [];
  if nargin == 2
    entries(index) = {replacement};
  elseif index >= 1 && index <= numel(entries)
    entry = entries{index};
  end
end

% The entry that requests are about.
function entry = selected(index)
  persistent current;
  if nargin == 1
    current = stored(index);
  end
  entry = current;
end

% Only code that runs at the prompt can see the frame's variables.
function code = code_to_keep(index, depth, is_first, variables)
  variables = variables(~strcmp({variables.class}, '(unassigned)'));
  names = {variables.name};
  code = sprintf('urdb_record__(''keep'', %d, %d, %d, {%s}, {%s}%s)', index, depth, is_first, ...
                 each_as(' ''%s''', names), each_as(' ''%s''', names([variables.global])), ...
                 each_as(', %s', names));
end

function text = each_as(format, names)
  text = '';
  if ~isempty(names)
    text = sprintf(format, names{:});
  end
end

function keep(index, depth, is_first, names, global_names, varargin)
  [entry, previous, bytes] = deal(stored(index), stored(index - 1), 0);
  if is_first
    all_globals = who('global');
    values = cellfun(@global_value, all_globals, 'UniformOutput', false);
    entry = struct('globals', plain_struct(all_globals, values), 'frames', {{}});
    bytes = new_bytes(entry.globals, previous, 0);
  end
  variables = plain_struct(names, varargin);
  entry.frames{depth} = struct('variables', variables, 'globals', {global_names});
  stored(index, entry);
  reply(struct('bytes', bytes + new_bytes(variables, previous, depth)));
end

function urdb_value__ = global_value(urdb_name__)
  builtin('eval', ['global ' urdb_name__ '; urdb_value__ = ' urdb_name__ ';']);
end

% MATLAB shares a value that has not changed, so only the others take memory. Depth 0 is the globals.
function bytes = new_bytes(variables, previous, depth)
  old = struct();
  if ~isempty(previous) && depth == 0
    old = previous.globals;
  elseif ~isempty(previous) && depth <= numel(previous.frames) && ~isempty(previous.frames{depth})
    old = previous.frames{depth}.variables;
  end
  bytes = 0;
  for name = fieldnames(variables)'
    value = variables.(name{1});
    if ~isfield(old, name{1}) || ~isequaln(old.(name{1}), value)
      facts = whos('value');
      bytes = bytes + facts.bytes;
    end
  end
end

function result = plain_struct(names, values)
  result = struct();
  for k = 1:numel(names)
    result.(names{k}) = plain(values{k}, 0);
  end
end

% A copy that nothing can change later, that keeps no object alive, and that runs none of the user's
% code when it is read. A field not_recorded says what had to be left out.
function value = plain(value, objects)
  kind = builtin('class', value);
  deeper = @(item) plain(item, objects);
  switch kind
    case {'double', 'single', 'logical', 'char', 'int8', 'int16', 'int32', 'int64', 'uint8', ...
          'uint16', 'uint32', 'uint64', 'string', 'datetime', 'duration', 'categorical', 'table'}
    case 'cell'
      value = cellfun(deeper, value, 'UniformOutput', false);
    case 'struct'
      value = reshape(cell2struct(deeper(struct2cell(value)), fieldnames(value), 1), size(value));
    case 'function_handle'
      value = struct('class', kind, 'text', func2str(value), 'not_recorded', 'what it captured');
    otherwise
      value = plain_object(value, kind, objects + 1);
  end
end

% Objects can refer to each other in a ring, so they are followed only so far.
function copy = plain_object(object, kind, objects)
  if objects <= 3 && strcmp(kind, 'containers.Map')
    copy = containers.Map('KeyType', object.KeyType, 'ValueType', 'any');
    for key = keys(object)
      copy(key{1}) = plain(object(key{1}), objects);
    end
  elseif objects <= 3 && isobject(object) && builtin('numel', object) == 1 ...
      && ~strncmp(kind, 'matlab.', 7)
    copy = public_properties(object, kind, objects);
  else
    copy = struct('class', kind, 'not_recorded', 'its contents');
  end
end

function copy = public_properties(object, kind, objects)
  copy = struct('class', kind);
  description = metaclass(object);
  if description.Enumeration || builtin('isnumeric', object) || builtin('islogical', object)
    copy.not_recorded = 'its own value';
  end
  for k = 1:numel(description.PropertyList)
    property = description.PropertyList(k);
    if property.Dependent
      continue;
    elseif isequal(property.GetAccess, 'public') && isempty(property.GetMethod)
      stored_value = builtin('subsref', object, substruct('.', property.Name));
      copy.(property.Name) = plain(stored_value, objects);
    else
      copy.not_recorded = 'properties that are private or have a get method';
    end
  end
end
