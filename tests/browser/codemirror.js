// What the page of `lexgen-cli play` uses of CodeMirror. `tests/browser/bundle` makes one file of it.

export { history, historyKeymap, insertNewline, standardKeymap } from "@codemirror/commands";
export { EditorState, StateEffect, StateField } from "@codemirror/state";
export {
  Decoration,
  EditorView,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
  WidgetType,
} from "@codemirror/view";
