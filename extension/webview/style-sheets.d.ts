// The build gathers the style sheets that `NAME.webview.ts` imports into `dist/NAME.css`.
declare module '*.css';
