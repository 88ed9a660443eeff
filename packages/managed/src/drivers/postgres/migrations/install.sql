-- Brings a schema up to date, from nothing or from any version since `oldest`. schema.ts fills in what
-- stands in double braces. The version is a view, so that it outlasts emptied tables and a dump without data.
do $schema$
declare
  schema_name text := {{schemaName}};
  earlier_path text := current_setting('search_path');
  earlier_role text := current_setting('role');
  earlier_timeout text;
  namespace oid;
  owner name;
  installed integer := 0;
  is_current boolean := false;
  grants text[] := '{}';
  runners text;
  one text;
begin
perform pg_advisory_xact_lock(hashtextextended('@pool/managed ' || schema_name, 0));
-- "if not exists" would need the right to make schemas even where it makes none.
if not exists (select from pg_namespace where nspname = schema_name) then
  execute format('create schema %I', schema_name);
end if;
namespace := (select oid from pg_namespace where nspname = schema_name);
perform set_config('search_path', format('%I, pg_temp', schema_name), true);

select pg_get_userbyid(c.relowner), c.relkind::text into owner, one
from pg_class c where c.relnamespace = namespace and c.relname = 'pool_version';
if one = 'r' then
  installed := 1;
elsif found then
  select v.version, (v.version, v.revision) > ({{version}}, {{revision}}) or (v.version, v.hash) = ({{version}}, {{hash}})
  into installed, is_current from pool_version v;
end if;
if installed < {{oldest}} then
  raise exception 'The schema % is in version %, and this SQL is for version {{oldest}} or later', schema_name, installed;
end if;

if not is_current then
-- What is made now belongs to whoever owns the rest, and can be run by whoever could run the rest.
if owner <> current_user then perform set_config('role', owner, true); end if;
select string_agg(distinct case a.grantee when 0 then 'public' else a.grantee::regrole::text end, ', ') into runners
from pg_proc p, aclexplode(p.proacl) a where p.pronamespace = namespace and p.proname in ('run_round', 'push');

{{migrations}}

-- Every round reads the view first. So this waits for those that are running, and holds the next.
create or replace view pool_version as select {{version}} as version, {{revision}} as revision, {{hash}}::text as hash;

{{functions}}

foreach one in array grants || array(
  select format('grant execute on routine %s to %s', p.oid::regprocedure, runners) from pg_proc p
  where runners is not null and p.pronamespace = namespace and p.proname = any ({{functionNames}})
) loop
  execute one;
end loop;
perform set_config('role', earlier_role, true);
end if;
perform set_config('search_path', earlier_path, true);
end $schema$;
