import { render } from 'preact';
import { STYLE } from '../report/forms/style.js';
import { App } from './app.js';

// The report's style comes first, so that page.css can add to it.
document.head.prepend(Object.assign(document.createElement('style'), { textContent: STYLE }));
document.body.replaceChildren();
render(<App />, document.body);
