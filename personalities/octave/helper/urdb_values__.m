% Values as text, and the subscripts of their parts. No value is too large. Both dialects use this
% file, so it keeps to MATLAB's syntax. The first argument names a subfunction.
function varargout = urdb_values__(name, varargin)
  mlock();
  [varargout{1:nargout}] = feval(name, varargin{:});
end

function text = text_of(value)
  longest = 1000;
  text = nested_text(value, 0);
  if numel(text) > longest
    text = [text(1:longest) '...'];
  end
end

function text = nested_text(value, level)
  is_small = numel(value) <= 50 / (level + 1) && ndims(value) == 2 && level < 3;
  if is_text(value)
    text = urdb_dialect__('quoted', value(1:min(end, 1000)));
  elseif isa(value, 'function_handle')
    text = regexprep(func2str(value), '^(?!@)(.)', '@$1');
  elseif is_matrix(value) && isscalar(value)
    text = number_text(full(value));
  elseif isstruct(value) && isscalar(value) && level < 3
    text = struct_text(value, level);
  elseif is_small && ~isempty(value) && (iscell(value) || is_matrix(value))
    text = grid_text(value, level);
  elseif is_object(value) && ~is_map(value)
    text = urdb_dialect__('object_text', value);
  else
    text = ['<' type_of(value) '>'];
  end
end

function text = struct_text(value, level)
  names = fieldnames(value)';
  parts = each(@(name) [name ' = ' nested_text(value.(name), level + 1)], names(1:min(end, 20)));
  if numel(parts) < numel(names)
    parts{end + 1} = '...';
  end
  text = ['struct(' joined(parts, ', ') ')'];
end

function text = grid_text(value, level)
  if iscell(value)
    [items, brackets] = deal(value, '{}');
  elseif ischar(value)
    [items, brackets] = deal(num2cell(value, 2), '[]');
  else
    [items, brackets] = deal(num2cell(full(value)), '[]');
  end
  lines = cell(1, size(items, 1));
  for row = 1:numel(lines)
    lines{row} = joined(each(@(item) nested_text(item, level + 1), items(row, :)), ', ');
  end
  text = [brackets(1) joined(lines, '; ') brackets(2)];
end

function results = each(change, items)
  results = cellfun(change, items, 'UniformOutput', false);
end

function text = joined(parts, separator)
  parts(2, :) = {separator};
  text = ['' parts{1:end - 1}];
end

function chosen = either(condition, if_true, if_false)
  chosen = if_false;
  if condition
    chosen = if_true;
  end
end

% As few digits as tell the number from its neighbours.
function text = number_text(number)
  if islogical(number)
    text = either(number, 'true', 'false');
  elseif ~isreal(number)
    sign_text = either(imag(number) < 0, '', '+');
    text = [number_text(real(number)) sign_text number_text(imag(number)) 'i'];
  elseif isinteger(number)
    text = sprintf(either(number < 0, '%d', '%u'), number);
  else
    for digits = either(isa(number, 'double'), 15:17, [7:9 15:17])
      text = sprintf('%.*g', digits, number);
      if str2double(text) == number
        return;
      end
    end
  end
end

function text = type_of(value)
  text = class(value);
  if ~isscalar(value)
    shape = sprintf('%dx', size(value));
    text = [shape(1:end - 1) ' ' text];
  end
end

function verdict = is_text(value)
  verdict = ischar(value) && ndims(value) == 2 && (size(value, 1) == 1 || ~any(size(value)));
end

function verdict = is_matrix(value)
  verdict = isnumeric(value) || islogical(value) || ischar(value);
end

function verdict = is_map(value)
  verdict = isa(value, 'containers.Map');
end

function verdict = is_object(value)
  verdict = ~(is_matrix(value) || iscell(value) || isstruct(value) || isa(value, 'function_handle'));
end

% A struct of what a struct or an object stores.
function fields = fields_of(value)
  fields = struct();
  if isstruct(value) && isscalar(value)
    fields = value;
  elseif isobject(value) && ~is_map(value)
    fields = urdb_dialect__('object_fields', value);
  end
end

% A matrix opens into rows, and anything else that has items into those.
function verdict = has_rows(value)
  verdict = is_matrix(value) && ndims(value) == 2 && all(size(value) > 1);
end

function count = item_count(value)
  if is_map(value)
    count = double(value.Count);
  elseif has_rows(value)
    count = size(value, 1);
  elseif iscell(value) || ~(isscalar(value) || is_text(value) || is_object(value))
    count = numel(value);
  else
    count = 0;
  end
end

% The subscripts of one page of items, such as "(3)", "{2,1}" or "(4,:)".
function subscripts = page(value, start, count)
  numbers = start + 1:min(start + count, item_count(value));
  if is_map(value)
    all_keys = keys(value);
    subscripts = each(@(key) ['(' nested_text(key, 0) ')'], all_keys(numbers));
    return;
  end
  brackets = either(iscell(value), '{}', '()');
  subscripts = cell(size(numbers));
  for k = 1:numel(numbers)
    position = {numbers(k)};
    if ~has_rows(value) && ~isvector(value)
      [position{1:ndims(value)}] = ind2sub(size(value), numbers(k));
    end
    inside = [sprintf(',%d', position{:}), either(has_rows(value), ',:', '')];
    subscripts{k} = [brackets(1) inside(2:end) brackets(2)];
  end
end

function subscript = field_subscript(name)
  if isvarname(name)
    subscript = ['.' name];
  else
    subscript = ['.(' urdb_dialect__('quoted', name) ')'];
  end
end

function item = child(value, subscript)
  if subscript(1) == '.'
    value = fields_of(value);
  end
  item = eval(['value' subscript]);
end

% Bytes that change when anything that the value holds does. Handle objects can refer to each other
% in a ring, and cannot be told apart, so `objects` counts how many have been followed.
function bytes = contents(value, objects)
  if objects > 12
    error('urdb:deep', 'Its objects form a ring, or nest too deeply to compare. Watch a part of it.');
  end
  bytes = uint8(sprintf('%s%s:', class(value), sprintf(' %d', size(value))));
  parts = {};
  if issparse(value)
    [parts{1:3}] = find(value);
  elseif isnumeric(value) && ~isreal(value)
    parts = {real(value), imag(value)};
  elseif isnumeric(value)
    bytes = [bytes typecast(full(value(:)'), 'uint8')];
  elseif is_matrix(value)
    bytes = [bytes typecast(uint16(value(:)'), 'uint8')];
  elseif iscell(value)
    parts = value;
  elseif isstruct(value)
    parts = {fieldnames(value), struct2cell(value)};
  elseif isa(value, 'function_handle')
    parts = {functions(value)};
  elseif is_map(value)
    parts = {keys(value), values(value)};
  else
    parts = {fields_of(value)};
  end
  if ~isempty(parts)
    parts = each(@(part) contents(part, objects + is_object(value)), parts);
    bytes = [bytes parts{:}];
  end
end
