export { showCluster, showWorker } from "./routes.js";
export { openSite, type SiteOptions } from "./site.js";
