// Loaded on demand, as one file of the build.
export { answerOf } from './from-handler.js'
export { askForMissing } from './session.js'
