// package.json pins version 1.5.0, which has no types, because 1.6.0 crashes Node.js 20 on load.
declare module "fs-native-extensions" {
  export function tryLock(descriptor: number): boolean;
}
