-- Receipts: the answers to calls that must not take effect twice, by token. RECEIPT_ORDER has the time
-- at which each runs out. Neither key has a lifetime, since a server may evict a key that has one.

-- How long the parts of an add wait for it.
local SENT_AHEAD_LIFE = 300000

function receipts.find(token)
  local packed = read('HMGET', RECEIPTS, token)[1]
  return packed and cmsgpack.unpack(packed)
end

function receipts.keep(token, answer, life)
  write('ZADD', RECEIPT_ORDER, digits(serverTime + (life or RECEIPT_LIFE)), token)
  write('HSET', RECEIPTS, token, cmsgpack.pack(answer))
end

local function forget(token)
  write('HDEL', RECEIPTS, token)
  write('ZREM', RECEIPT_ORDER, token)
end

-- An add that is too large for one round sends its texts ahead, in parts. They are kept as receipts
-- are, so those of an add that never comes are removed too.
function receipts.sendAhead(name, count)
  receipts.keep(name, { unpack(round.texts, round.textsFrom + 1, round.textsFrom + count) }, SENT_AHEAD_LIFE)
  return 0
end

-- Gives the texts that were sent ahead, and deletes them. A repeat needs none: the first try may have taken them.
function receipts.takeSentAhead(names, isRepeat)
  local all = {}
  for _, name in ipairs(names) do
    for _, text in ipairs(isRepeat and NONE or receipts.find(name) or error('a part of the push has expired', 0)) do
      all[#all + 1] = text
    end
    forget(name)
  end
  return all
end

-- Deletes the receipts that no repeat will ask for, and a part of those that have run out.
function receipts.tidy(spare)
  for _, token in ipairs(read('ZRANGE', RECEIPT_ORDER, '-inf', digits(serverTime), 'BYSCORE', 'LIMIT', 0, 2 * PORTION)) do
    forget(token)
  end
  for _, token in ipairs(spare) do forget(token) end
  return 0
end
