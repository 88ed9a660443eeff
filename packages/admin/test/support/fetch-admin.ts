/** Reads a path of a dashboard, with the token that its address holds. */
export function fetchAdmin(address: string, path: string): Promise<Response> {
  const token = new URLSearchParams(new URL(address).hash.slice(1)).get('token')
  return fetch(new URL(path, address), { headers: { authorization: `Bearer ${token}` } })
}
