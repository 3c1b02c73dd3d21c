// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title The owner's settings for prediction markets
/// @notice A market keeps the bond, window and council that held when it was created.
interface IMarketAdmin {
    event AMMSet(address indexed amm);
    event CreationFeeUpdated(uint256 newFee);
    event DisputeBondUpdated(uint256 newBond);
    event DisputeWindowUpdated(uint256 newWindow);
    event DisputeCouncilUpdated(address[] members, uint256 quorum);
    event FeeRecipientUpdated(address indexed newRecipient);
    event FeesWithdrawn(address indexed recipient, uint256 amount);

    error ZeroAddress();
    error AMMAlreadySet();
    /// @notice The AMM was deployed for another PredictionMarket.
    error AMMMismatch();
    /// @notice The window must be from one second to 30 days.
    error InvalidDisputeWindow();
    /// @notice The quorum is zero or above the number of members, or the members are more than 32.
    error InvalidQuorum();
    error DuplicateCouncilMember();

    /// @notice Names the AMM, once: it holds every market's collateral.
    function setAMM(address newAMM) external;

    /// @notice Sets the ETH that creating a market costs.
    function setCreationFee(uint256 newFee) external;

    /// @notice Sets the ETH that a dispute puts at stake.
    function setDisputeBond(uint256 newBond) external;

    /// @notice Sets the seconds for which a result can be disputed.
    function setDisputeWindow(uint256 newWindow) external;

    function setFeeRecipient(address newRecipient) external;

    /// @notice Makes one account the council. It can sign a verdict, or send it with no signatures.
    function setDisputeCouncil(address member) external;

    /// @notice Makes `quorum` of these plain keys the council.
    function setDisputeCouncilMembers(address[] calldata members, uint256 quorum) external;

    /// @notice Stops creation and AMM trades. For up to 30 days it also stops answers, disputes, verdicts and their
    /// clocks, and does so again only after 60 days with no pause. Redeeming goes on.
    function pause() external;

    function unpause() external;

    /// @notice Sends creation fees and forfeited bonds to the fee recipient.
    function withdrawFees() external;

    function exchange() external view returns (address);

    function amm() external view returns (address);

    function creationFee() external view returns (uint256);

    function disputeBond() external view returns (uint256);

    function disputeWindow() external view returns (uint256);

    function feeRecipient() external view returns (address);

    /// @notice The ETH that `withdrawFees` would send.
    function accruedFees() external view returns (uint256);

    /// @notice The council that new markets get.
    function getDisputeCouncil() external view returns (address[] memory members, uint256 quorum);
}
