// The search page. Its query string is a request of the Search Protocol.

import "./frame";
import { required } from "./common/dom";
import { announceStart } from "./common/notice";
import { showProgress } from "./common/site";
import { ownQuery } from "./common/tracking";
import { asksForFile, showAnswer } from "./search/answer";
import { Finder } from "./search/finder";
import { State } from "./search/state";

announceStart();
const state = new State(ownQuery());
if (asksForFile(state)) {
  void showAnswer(state);
} else {
  showProgress(required("#status", HTMLElement));
  new Finder().start();
}
