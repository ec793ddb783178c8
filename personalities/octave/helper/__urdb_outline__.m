% As Watch.Outline, for the part of a value that the path leads to.
function result = __urdb_outline__(value, path)
  [kind, names, part, digests] = parts(value);
  if ~isempty(path)
    result = __urdb_outline__(part(path(1) + 1), path(2:end));
    return;
  end
  if isempty(digests)
    digest = @(k) hash('md5', char(urdb_values__('contents', part(k), 0)));
    digests = arrayfun(digest, 1:numel(names), 'UniformOutput', false);
  end
  result = struct('text', urdb_values__('text_of', value), 'kind', kind, 'names', {names}, ...
                  'digests', {digests});
end

% `part` gives one by its number. A matrix has its digests at once, since a loop would be slow.
function [kind, names, part, digests] = parts(value)
  [kind, names, digests] = deal('WHOLE', {}, {});
  is_plain = (isnumeric(value) || islogical(value)) && isreal(value) && ismatrix(value);
  fields = fieldnames(urdb_values__('fields_of', value))';
  count = urdb_values__('item_count', value);
  if numel(value) > 100000 || (~is_plain && count > 2000)
    error('It has too many items.');
  elseif is_plain && ~isscalar(value)
    [kind, names] = subscripts_of(value);
    digests = cellstr(num2hex(1 * full(value(:))))'(1:numel(value));
    part = @(k) value(k);
    return;
  elseif ~isempty(fields)
    kind = 'MAP';
    names = cellfun(@(name) urdb_values__('field_subscript', name), fields, 'UniformOutput', false);
  elseif count > 0 || iscell(value) || isa(value, 'containers.Map')
    kind = {'LIST', 'MAP'}{isa(value, 'containers.Map') + 1};
    names = urdb_values__('page', value, 0, count);
  end
  part = @(k) urdb_values__('child', value, names{k});
end

function [kind, names] = subscripts_of(matrix)
  if isempty(matrix)
    [kind, names] = deal('LIST', {});
  elseif isvector(matrix)
    [kind, names] = deal('LIST', ostrsplit(sprintf('(%d) ', 1:numel(matrix)), ' ', true));
  else
    [row, column] = ind2sub(size(matrix), 1:numel(matrix));
    [kind, names] = deal('MAP', ostrsplit(sprintf('(%d,%d) ', [row; column]), ' ', true));
  end
end
