// package.json holds this at 1.5.0, which has no types, since 1.6.0 crashes Node.js 20 as it loads.
declare module "fs-native-extensions" {
  export function tryLock(descriptor: number): boolean;
}
