// What every page does. A page that has a script of its own imports this.

import { warmEngine } from "./common/engine";
import { leadBackToPortal, markLinksToMembers } from "./common/portal";

markLinksToMembers();
leadBackToPortal();
if (document.querySelector(".hero [role=search]")) addEventListener("load", warmEngine);
