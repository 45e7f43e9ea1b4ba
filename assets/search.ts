// The search page. Its query string is a request of the Search Protocol.

import { required } from "./common/dom";
import { asksForFile, showAnswer } from "./search/answer";
import { Finder } from "./search/finder";
import { State } from "./search/state";

const state = new State(location.search);
if (asksForFile(state)) {
  void showAnswer(state);
} else {
  new Finder(JSON.parse(required("#settings", HTMLElement).textContent)).start();
}
