# Ships orders from stock. It crashes in the report, long after the statement that is to blame.

def ship(stock, item, count)
  stock[item] -= count
end

def restock(stock, item, count)
  if count > 50
    stock[item] = (stock[item] + count).to_s
  else
    stock[item] += count
  end
end

stock = { 'bolt' => 40, 'nut' => 55, 'washer' => 30 }
(1..7).each do |day|
  restock(stock, 'washer', day == 7 ? 9 * day : day)
  ship(stock, 'bolt', 3)
  ship(stock, 'nut', day)
end
puts "In stock: #{stock.values.sum}"
