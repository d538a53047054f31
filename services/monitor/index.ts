export { showCluster, showWorker } from "./routes.js";
export { openSite, type SiteOptions, SiteRefused } from "./site.js";
