-- Takes back the leases that have run out.

-- The most leases that one round takes back.
local MAX_LEASES = 100

local tookBack = false

-- Ends those of the cohorts that have left a lease and were cancelled meanwhile, and gives the others.
function recovery.survivors(list)
  local survivors = {}
  for _, cohort in ipairs(list) do
    if cohort.cancel then ends.cancelInstead(cohort) else survivors[#survivors + 1] = cohort end
  end
  return survivors
end

function recovery.takeBack()
  if tookBack then return end
  tookBack = true
  local lost, count = {}, 0
  for _, token in ipairs(read('ZRANGE', DEADLINES, '-inf', digits(now), 'BYSCORE', 'LIMIT', 0, MAX_LEASES)) do
    local lease = leases.load(token)
    if lease then
      local held = leases.unsettled(lease, 1)
      for _, cohort in ipairs(leases.takeOut(lease, held)) do
        -- An earlier loss that nobody judged stands.
        if cohort.lost == 0 then cohort.lost, cohort.excused = #held, lease.excused or nil end
        lost[#lost + 1] = cohort
      end
      leases.setBitmap(lease, string.rep('0', #lease.bitmap))
      count = count + #held
    else
      write('ZREM', DEADLINES, token)
    end
    if count >= PORTION then break end
  end
  places.prepend(recovery.survivors(lost))
end
