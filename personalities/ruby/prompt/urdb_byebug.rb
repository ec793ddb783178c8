# Gives byebug its own terminal, and the commands that byebug.personality types there.
%w[English byebug byebug/core].each { |library| require library }

# A depth counts the frames of the user's code. Depth 0 is the top level.
module Urdb
  MARK, ALL_CODE, PATH = ENV.delete('URDB_PROMPT').split
  TERMINAL = File.open(PATH, 'r+').tap { |file| file.sync = true }
  LIBRARY = [*RbConfig::CONFIG.values_at('rubylibprefix', 'rubyarchdir', 'vendordir'), *Gem.path].freeze
  SKIPPED = ALL_CODE == '0' ? LIBRARY : Gem.loaded_specs['byebug']&.full_gem_path
  OWN = Hash.new do |known, path|
    known[path] = path == $PROGRAM_NAME || !(path.nil? || path.start_with?('<', '(', __FILE__, *SKIPPED))
  end
  Frame = Struct.new(:path, :line, :name, :binding, :height)
  BEFORE = global_variables + Object.constants
  ESCAPED = Hash.new { |known, text| known[text] = escaped(text) }
  REAL = Hash.new { |known, path| known[path] = File.exist?(path) ? File.realpath(path) : path }
  ROOT = Fiber.current
  extend self # rubocop:disable Style/ModuleFunction

  def escaped(field) = field.to_s.b.gsub(/[\\\t\n]/n, '\\' => '\\\\', "\t" => '\t', "\n" => '\n')
  def tell(*fields) = TERMINAL.write("#{MARK}\t#{fields.map { |field| escaped(field) }.join("\t")}\n")

  # Another fiber has a stack of its own, which is to count as deeper.
  def frames_of(context)
    (context&.backtrace || []).reverse.each_with_object([nil] * (Fiber.current == ROOT ? 0 : 100)) do |entry, all|
      place, _, _, binding = entry
      next unless binding && OWN[place.path]

      name = place.label.match?(/\A(rescue|ensure) in /) ? all.pop.name : place.label
      all << Frame.new(place.path, place.lineno, name, binding)
    end
  end

  # Asking byebug for the stack takes 50 microseconds, so calls are followed here until it is in doubt.
  WALK = TracePoint.new(:line, :call, :b_call, :class, :return, :b_return, :end, :fiber_switch) do |point|
    next @frames = nil if point.event == :fiber_switch
    next unless OWN[point.path]
    next follow(point.event, caller_locations(1)) unless point.event == :line
    next if @frames&.last&.path == point.path && passes?(point.lineno, true)

    @once = Byebug::Breakpoint.add(REAL[point.path], point.lineno)
  end

  def follow(event, stack)
    @is_first = event == :call || (@is_first && event == :b_call)
    return unless @frames

    enters = %i[call b_call class].include?(event)
    is_known = @frames.last&.height == stack.size && @frames.pop
    # The top level of a file ends with no event.
    is_known = stack.drop(1).find { |place| OWN[place.path] }&.path == @frames.last&.path if enters
    @frames << Frame.new(stack[0].path, 0, stack[0].label, nil, stack.size) if enters
    @frames = nil unless is_known
  end

  # Whether the program is to go on from this line. Only byebug itself can stop it there.
  def passes?(line, must_pass)
    return @frames.size > @depth if @depth
    return false if @left <= (must_pass ? 1 : 0)

    where(line)
    @is_first = false
    (@left -= 1).positive?
  end

  def arrive(context, breakpoint)
    is_counted = WALK.enabled? && !@depth && !Byebug.breakpoints.include?(@once)
    return if is_counted || Thread.current != Thread.main || !OWN[context.file]

    Byebug.breakpoints.delete(@once)
    @frames = frames_of(context)
    return if passes?(@frames.last.line, false) && (breakpoint.equal?(@once) || !@depth)

    WALK.disable
    yield
    @is_first = false
    return if WALK.enabled? || !Byebug.breakpoints.empty?

    # So does byebug's own continue, unless it is to keep the stacks of errors.
    Byebug.stop
    ON_RAISE.enable
  end

  def walk(left, depth)
    @left, @depth = left, depth # rubocop:disable Style/ParallelAssignment
    WALK.enable(target_thread: Thread.main) unless WALK.enabled? || @ending
    :resume
  end

  def step(count) = walk(count, nil)
  def finish(depth) = walk(0, depth)
  def set_break(line, file) = Byebug::Breakpoint.add(file, line)
  def clear_breaks = Byebug.breakpoints.clear

  def pause
    return if @ending || (WALK.enabled? && !@depth)

    WALK.disable
    ON_RAISE.disable && Byebug.start unless Byebug.started?
    @frames = nil
    walk(0, nil)
  end

  def where(line = @frames.last&.line)
    frame = @frames.last
    return tell('end') if @ending && !frame
    return tell('error', @frames.size, line, frame.path, frame.name, @ending.class, @ending.message) if @ending

    place = "#{ESCAPED[frame.path]}\t#{ESCAPED[frame.name]}"
    TERMINAL.write("#{MARK}\tstop\t#{@frames.size}\t#{line}\t#{place}\t#{'first' if @is_first}\n")
  end

  def stack = @frames.zip(1..).reverse_each { |it, depth| tell('frame', depth, it.line, it.path, it.name) if it }
  def binding_at(depth) = depth.zero? ? TOPLEVEL_BINDING : @frames.fetch(depth - 1)&.binding || throw(:unknown)
  def value_of(depth, expression) = binding_at(depth).eval(expression)
  def text_of(value) = (Array === value && value.size > 1000 ? "[#{value.size} items]" : value.inspect[0, 1000])

  # Each is a name, what leads there from the whole, and a value.
  def parts_of(value)
    case value
    when Array then value.each_with_index.map { |item, i| ["[#{i}]", "[#{i}]", item] }
    when Struct then value.each_pair.map { |name, item| [name, ".#{name}", item] }
    when Hash then value.each_with_index.map { |(key, item), i| [text_of(key), path_to(key, i), item] }
    when Module then []
    else value.instance_variables.map { |name| [name, ".instance_eval { #{name} }", value.instance_variable_get(name)] }
    end
  end

  def path_to(key, index) = [String, Symbol, Integer].include?(key.class) ? "[#{key.inspect}]" : ".values[#{index}]"

  def show(name, expression, value)
    tell('value', name, expression, text_of(value), value.class, Array === value ? value.size : parts_of(value).size)
  rescue StandardError => e
    tell('value', name, expression, "<#{e.message}>", '', 0)
  end

  # A block shares variables with the frames around it. A change shows which.
  def owner_of(name, depth)
    inner = binding_at(depth)
    value = inner.local_variable_get(name)
    token = inner.local_variable_set(name, Object.new)
    [TOPLEVEL_BINDING, *@frames.map { |frame| frame&.binding }].index do |outer|
      outer&.local_variable_defined?(name) && token.equal?(outer.local_variable_get(name))
    end
  ensure
    inner.local_variable_set(name, value)
  end

  def variables(depth)
    names = binding_at(depth).local_variables.group_by { |name| owner_of(name, depth) }
    own = depth.zero? || @frames[depth - 1].name == '<main>' ? 0 : depth
    scope('Locals', own, depth, names.delete(own) || [], own.positive? && orphan?(@frames[depth - 1].name))
    value_of(depth, 'instance_variables').then { |all| scope('Instance', own, depth, all, own.positive?) if all.any? }
    names.each { |owner, list| scope(owner.zero? ? 'Top level' : @frames[owner - 1].name, owner, depth, list) }
    constants = (Object.constants - BEFORE).reject { |it| Object.autoload?(it) || Module === Object.const_get(it) }
    scope('Globals', 0, 0, (global_variables - BEFORE).sort + constants.sort)
  end

  # Whether it is the name of a block whose method has returned.
  def orphan?(name) = name.start_with?('block') && @frames.none? { |it| it && name.end_with?(" in #{it.name}") }

  def scope(title, owner, depth, names, is_older = nil)
    tell('scope', title, owner, is_older ? 'older' : '')
    names.each { |name| show(name, name, value_of(depth, name.to_s)) }
  end

  def evaluate(depth, expression) = show(expression, expression, value_of(depth, expression))
  def holds(depth, expression) = tell('truth', value_of(depth, expression) ? 1 : 0)
  def contents(depth, expression) = value_of(depth, expression).then { |it| tell('contents', text_of(it), whole(it)) }

  def children(depth, text, start, count)
    parts_of(value_of(depth, text))[start, count].each { |name, path, part| show(name, "(#{text})#{path}", part) }
  end

  def whole(value, seen = {}.compare_by_identity)
    return String === value ? value.inspect : value.inspect.gsub(/0x\h+/, '') if (parts = parts_of(value)).empty?
    return "seen #{seen[value]}" if seen.key?(value)

    seen[value] = seen.size
    "#{value.class}(#{parts.map { |name, _, item| "#{name.to_s.gsub(/0x\h+/, '')}=#{whole(item, seen)}" }.join(',')})"
  end

  def obey(verb, *words)
    arguments = words.map { |word| word[0] == 'x' ? [word[1..]].pack('H*').force_encoding('UTF-8') : word.to_i }
    catch(:unknown) { return public_send(verb, *arguments) }
    tell('unknown', 'Another fiber is running.')
  rescue Exception => e # rubocop:disable Lint/RescueException
    tell('fails', "#{e.class}: #{e.message}")
  end

  # Byebug finds its commands among its constants.
  Byebug::UrdbCommand = Class.new(Byebug::Command) do
    def self.regexp = /^urdb /
    def execute = Urdb.obey(*@match.post_match.split) == :resume && processor.proceed!
  end

  interface = Byebug::Context.interface = Byebug::Interface.new
  interface.define_singleton_method(:readline) { |prompt| TERMINAL.write(prompt) && TERMINAL.gets.chomp }
  %i[@output @error].each { |name| interface.instance_variable_set(name, TERMINAL) }
  Byebug::Context.processor = Class.new(Byebug::CommandProcessor) do
    def at_breakpoint(breakpoint) = (@breakpoint = breakpoint)
    def at_line = Urdb.arrive(context, @breakpoint) { process_commands }
    def at_return(_) = nil
  end
  Byebug::Setting[:autosave] = Byebug::Setting[:autolist] = false
  Byebug.define_singleton_method(:attach) { Urdb.pause }
  trap('URG') { pause }

  at_exit do
    [WALK, ON_RAISE].each(&:disable) && Byebug.stop
    Byebug.post_mortem = false
    @ending = $ERROR_INFO || true
    @frames = SystemExit === @ending ? [] : frames_of(@ending.instance_variable_get(:@__bb_context))
    Byebug::CommandProcessor.new(nil, interface).process_commands
  end

  Byebug.post_mortem = true
  verbose = $VERBOSE.tap { $VERBOSE = nil } # From Ruby 3.2, byebug's first objects bring warnings.
  $VERBOSE = verbose if Byebug.start && Byebug.current_context
  # Which of byebug's hooks keeps the stack of an error shows only by trying each.
  hooks = ObjectSpace.each_object(TracePoint).select(&:enabled?).each(&:disable)
  ON_RAISE = hooks.find { |hook| hook.enable { raise 'trial' rescue Byebug.raised_exception } } # rubocop:disable Style
  hooks.each(&:enable)
  walk(0, nil)
end
