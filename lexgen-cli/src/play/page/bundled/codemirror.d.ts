export * from "../../../../../tests/browser/codemirror.js";
