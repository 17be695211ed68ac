import { JSTypeChecker } from './checker.js'

/** A shared checker at the `boundary` level. A library should make its own, so that names cannot collide. */
export const JSTC: JSTypeChecker = /* @__PURE__ */ new JSTypeChecker()
