/** Whether a built-in store of this type is on a server. */
export function isOnServer(type: string | undefined): boolean {
  return type === 'redis' || type === 'postgres'
}
