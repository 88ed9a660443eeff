-- Groups, and which is next. Only those that may start are in `groups_startable`, so a claim costs
-- the same however many are held. Whoever changes a group saves it, and that judges it anew.

-- A blank one if it is not stored.
create function read_group(q states, wanted text) returns groups language plpgsql as $$
declare
  g groups;
begin
  select * into g from groups s where s.queue = q.queue and s.name = wanted order by s.version desc limit 1;
  if found then return g; end if;
  return row(q.queue, wanted, q.version, 0, '{}', 0, 0, 0, 0, 0, 0, 0, 0, null, null, null, null, null, null, null)::groups;
end $$;

create function group_limits(options jsonb, overrides jsonb) returns jsonb language sql immutable as $$
  select coalesce(options -> 'perGroup', '{}') || coalesce(overrides, '{}')
$$;

-- Within bounds, since a quotient that overflows or underflows is an error here.
create function share_of(overrides jsonb) returns float8 language sql immutable as $$
  select least(greatest(coalesce((overrides -> 'share')::numeric, 1), 1e-12), 1e12)::float8
$$;

-- Why nothing of a group may start, and until when if time alone ends that.
create function group_hold(q states, g groups, out reason text, out ends_at float8) language plpgsql as $$
declare
  limits jsonb;
begin
  if g.waiting = 0 then return; end if;
  if g.paused_until > q.now then
    reason := 'pause';
    ends_at := nullif(g.paused_until, 'infinity');
    return;
  end if;
  limits := group_limits(q.options, g.overrides);
  if limits = '{}' and g.holders = 0 then return; end if;
  if has_rates(limits) then ends_at := rates_allow_at(q, g, 'group ' || g.name, limits); end if;
  reason := case
    when ends_at is not null then 'rate'
    when g.workers >= (limits -> 'maxWorkers')::numeric then 'maxWorkers'
    when g.holders > 0 or (g.workers > 0 and (limits -> 'ordered')::boolean) then 'order'
  end;
end $$;

-- As `group_hold`, for the whole queue.
create function queue_hold(q states, out reason text, out ends_at float8) language plpgsql as $$
begin
  if q.waiting = 0 then return; end if;
  if q.paused_until > q.now then
    reason := 'pause';
    ends_at := nullif(q.paused_until, 'infinity');
    return;
  end if;
  if has_rates(q.limits) and cardinality(q.tiers) > 0 then
    ends_at := rates_allow_at(q, next_group(q), 'queue', q.limits);
  end if;
  reason := case
    when ends_at is not null then 'rate'
    when q.workers >= (q.limits -> 'maxWorkers')::numeric then 'maxWorkers'
  end;
end $$;

-- For a queue that has a tier.
create function next_group(q states) returns groups language plpgsql as $$
declare
  top tier := q.tiers[1];
  g groups;
begin
  select * into g from groups s
  where s.queue = q.queue and s.priority = top.priority and s.load = top.load
    and (s.turn, s.serial) >= (top.turn, top.serial)
  order by s.turn, s.serial limit 1;
  return g;
end $$;

-- Counts a group into its tier, or with a `change` of -1 out of it.
create function count_in_tier(tiers tier[], g groups, change integer) returns tier[] language plpgsql as $$
declare
  n integer := 1;
  t tier;
begin
  foreach t in array tiers loop
    if t.priority = g.priority and t.load = g.load then
      t.size := t.size + change;
      if t.size = 0 then return tiers[:n - 1] || tiers[n + 1:]; end if;
      if (g.turn, g.serial) < (t.turn, t.serial) then
        t.turn := g.turn;
        t.serial := g.serial;
      end if;
      tiers[n] := t;
      return tiers;
    end if;
    exit when (-t.priority, t.load) > (-g.priority, g.load);
    n := n + 1;
  end loop;
  return tiers[:n - 1] || row(g.priority, g.load, 1, g.turn, g.serial)::tier || tiers[n:];
end $$;

-- After this, `g` is out of date.
create function save_group(q states, g groups) returns states language plpgsql as $$
declare
  was groups := g;
  top lane;
  held record;
begin
  g.load := null;
  g.wake_at := null;
  g.expires_at := null;
  if g.waiting > 0 then
    held := group_hold(q, g);
    if held.reason is null then
      top := g.lanes[1];
      g.priority := top.priority;
      g.load := g.workers / share_of(g.overrides);
      g.turn := top.turn;
      g.serial := top.serial;
    else
      g.wake_at := held.ends_at;
    end if;
  elsif g.active = 0 then
    -- Not at once: looking for a group that is gone reads past every version that it ever had.
    if g.delayed + g.blocked + g.dead = 0 and g.overrides is null and g.paused_until < 'infinity' then
      g.expires_at := greatest(q.now + 10000, g.paused_until);
    end if;
  end if;
  if (g.load, g.serial) is distinct from (was.load, was.serial) then
    if was.load is not null then q.tiers := count_in_tier(q.tiers, was, -1); end if;
    if g.load is not null then q.tiers := count_in_tier(q.tiers, g, 1); end if;
  end if;
  -- Under a costRate, another record may fit where the last one did not.
  if (g.load is not null and was.load is null) or g.wake_at < q.next_wake or q.limits ? 'costRate' then
    q.hint_work := q.version;
  end if;
  if g.wake_at < q.next_wake then q.next_wake := g.wake_at; end if;
  g.version := g.version + 1;
  with old as (delete from groups s where s.queue = g.queue and s.name = g.name and s.version = was.version)
  insert into groups select g.*;
  return q;
end $$;

-- Judges anew some of the groups that time, or a change of the limits, may have freed. Claims go on
-- meanwhile, since they check each group that they come to.
create function review_groups(q states) returns states language plpgsql as $$
declare
  most constant integer := 200;
  since float8 := q.next_wake;
  first_name text := q.review_from;
  seen integer := 0;
  held record;
  g groups;
begin
  if first_name is not null then
    q.review_from := null;
    for g in select * from groups s where s.queue = q.queue and s.name >= first_name order by s.name limit most + 1 loop
      seen := seen + 1;
      if seen > most then
        q.review_from := g.name;
      elsif g.waiting > 0 then
        held := group_hold(q, g);
        if (held.reason is null) <> (g.load is not null) or held.ends_at is distinct from g.wake_at then
          q := save_group(q, g);
        end if;
      end if;
    end loop;
  end if;
  if since > q.now then return q; end if;
  for g in
    select * from groups s where s.queue = q.queue and s.wake_at between since and q.now order by s.wake_at limit most
  loop
    since := g.wake_at;
    q := save_group(q, g);
  end loop;
  q.next_wake := coalesce(
    (select s.wake_at from groups s where s.queue = q.queue and s.wake_at >= since order by s.wake_at limit 1),
    'infinity');
  return q;
end $$;
