-- Changes to limits and pauses.

local function setPause(scope, kind, ms)
  local time = kind == 'pause' and NEVER or kind == 'pauseFor' and max(scope.pausedUntil or 0, now + ms)
  scope.pausedUntil = time and time > now and time or nil
end

-- `texts` has the JSON of each control to replace, or false to remove it. Gives whether any changed.
function controlling.set(texts, ifAbsent)
  local changed = false
  if controls.json == NONE then controls.json = {} end
  for name, json in pairs(texts) do
    local stored = controls.json[name] or false
    if stored ~= json and not (ifAbsent and stored) then
      local before = limits.fleet.costRate
      controls.json[name], controls[name], changed = json or nil, json and cjson.decode(json) or nil, true
      limits.apply()
      -- What is too costly for the fleet is held by no group's rate.
      if name == 'perGroup' or before or limits.fleet.costRate then queue.review = '-' end
    end
  end
  if changed then write('HSET', META, 'options', cmsgpack.pack(controls)) end
  return changed
end

-- Adds the fields `names` of the stored overrides to the new ones. Each is a number or a flat object,
-- and is copied as text, since cjson would round it.
local function withKept(json, stored, names)
  local fields = { json and string.sub(json, 2, -2) or nil }
  for _, name in ipairs(stored and names or NONE) do
    local key = '"' .. name .. '":'
    fields[#fields + 1] = string.match(stored, key .. '%b{}') or string.match(stored, key .. '[^,}]+')
  end
  return #fields > 0 and '{' .. table.concat(fields, ',') .. '}'
end

-- `kind` is a kind of pause with its milliseconds, or 'set' with texts. `keep` names overrides that stay.
function controlling.control(name, kind, value, ifAbsent, keep)
  if name then
    local group = groups.named(name)
    if kind == 'set' then
      local json = withKept(value.overrides, group.scope.json, keep or NONE) or nil
      group.scope.json, group.scope.overrides = json, json and cjson.decode(json)
    else
      setPause(group.scope, kind, value)
    end
    groups.touch(group)
    hints.controls = true
    return 0
  end
  if keep then value.overrides = withKept(value.overrides, controls.json.overrides, keep) end
  if kind ~= 'set' then setPause(queue.scope, kind, value) end
  if kind ~= 'set' or controlling.set(value, ifAbsent) then
    hints.controls, hints.room = true, kind == 'set' or hints.room
    wake.now()
  end
  if queue.review then turns.review() end
  return 0
end
