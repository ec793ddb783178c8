require 'securerandom'
require 'socket'

Dir.chdir(ARGV[0])
seen = [Time.now.to_f, Process.clock_gettime(Process::CLOCK_MONOTONIC), Process.pid]
seen += [SecureRandom.hex, rand, Random.new_seed]
puts "input: #{$stdin.gets}"
puts "config: #{File.read('config')}"
seen += [File.read('config'), File.mtime('config').to_f, Dir.children('.').sort]
File.open('written', 'a') { |file| file.puts('once') }
TCPSocket.open('127.0.0.1', ARGV[1].to_i) do |server|
  server.write("request\n")
  seen << server.readpartial(100)
end
seen << `echo child >> children; echo $$`
system('exit 3')
puts "status: #{Process.last_status.exitstatus}"
Process.wait(fork { exit!(7) })
puts "waited: #{Process.last_status.exitstatus}"
trap('USR1') { seen << Time.now.to_f }
Process.kill('USR1', Process.pid)
sleep 0.01
warn 'done' # @done
