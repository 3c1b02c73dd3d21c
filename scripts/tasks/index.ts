import "./deploying";
import "./exchange";
import "./markets";
import "./nft";
import "./partners";
import "./pools";
import "./sports";
import "./treasury";
