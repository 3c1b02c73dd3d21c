// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IPriceFeed} from "../exchange/interfaces/IPriceFeed.sol";

/// @title A feed with Chainlink's rounds, to which anyone can report
/// @notice A missing round is all zeros, as on some live feeds.
contract TestFeed is IPriceFeed {
    struct Report {
        int192 answer;
        uint64 time;
    }

    uint80 private constant FIRST_PHASE = 1 << 64;

    string public description;
    Report[] private _reports;

    constructor(string memory name, int192 answer) {
        description = name;
        report(answer);
    }

    function latestRoundData() external view returns (uint80, int256, uint256, uint256, uint80) {
        return getRoundData(FIRST_PHASE + uint80(_reports.length));
    }

    function decimals() external pure returns (uint8) {
        return 8;
    }

    function report(int192 answer) public {
        _reports.push(Report(answer, uint64(block.timestamp)));
    }

    function getRoundData(uint80 id) public view returns (uint80, int256, uint256, uint256, uint80) {
        if (id <= FIRST_PHASE || id - FIRST_PHASE > _reports.length) return (id, 0, 0, 0, id);
        Report memory found = _reports[id - FIRST_PHASE - 1];
        return (id, found.answer, found.time, found.time, id);
    }
}
