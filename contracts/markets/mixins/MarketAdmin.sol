// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {Pausable} from "@openzeppelin/contracts/utils/Pausable.sol";
import {Assets, ETH} from "../../common/Assets.sol";
import {Hold} from "../../common/Holds.sol";
import {Owned} from "../../common/Owned.sol";
import {Payouts} from "../../common/Payouts.sol";
import {Quorum} from "../../common/Quorum.sol";
import {IMarketAdmin} from "../interfaces/IMarketAdmin.sol";
import {IPoolRegistry} from "../interfaces/IPoolRegistry.sol";

/// @title Settings, fees and the pause
abstract contract MarketAdmin is IMarketAdmin, Owned, Pausable, Payouts {
    struct Council {
        address[] members;
        uint256 quorum;
    }

    uint256 private constant MAX_DISPUTE_WINDOW = 30 days;
    address internal immutable EXCHANGE;

    /// @inheritdoc IMarketAdmin
    address public amm;
    /// @inheritdoc IMarketAdmin
    address public feeRecipient;
    /// @inheritdoc IMarketAdmin
    uint256 public creationFee;
    /// @inheritdoc IMarketAdmin
    uint256 public disputeBond;
    /// @inheritdoc IMarketAdmin
    uint256 public disputeWindow = 1 days;
    /// @inheritdoc IMarketAdmin
    uint256 public accruedFees;

    /// @dev Every council there has been, from 1, since markets keep theirs.
    mapping(uint256 councilId => Council) internal _councils;
    uint32 internal _currentCouncil;
    uint40 private _pausedAt;
    uint40 private _timePaused;
    bool private _stopsRulings;
    Hold private _hold;

    /// @dev Only the pause that starts a hold refuses them. Otherwise an owner could pause just ahead of each dispute
    /// and unpause just after, while the window ran out.
    modifier whenRuling() {
        if (_stopsRulings && _hold.isHolding()) revert EnforcedPause();
        _;
    }

    constructor(address initialOwner, address exchangeAddress) Ownable(initialOwner) {
        if (exchangeAddress == address(0)) revert ZeroAddress();
        EXCHANGE = exchangeAddress;
        feeRecipient = initialOwner;
    }

    /// @inheritdoc IMarketAdmin
    function setAMM(address newAMM) external onlyOwner {
        if (newAMM == address(0)) revert ZeroAddress();
        if (amm != address(0)) revert AMMAlreadySet();
        if (IPoolRegistry(newAMM).predictionMarket() != address(this)) revert AMMMismatch();

        amm = newAMM;

        emit AMMSet(newAMM);
    }

    /// @inheritdoc IMarketAdmin
    function setCreationFee(uint256 newFee) external onlyOwner {
        creationFee = newFee;

        emit CreationFeeUpdated(newFee);
    }

    /// @inheritdoc IMarketAdmin
    function setDisputeBond(uint256 newBond) external onlyOwner {
        disputeBond = newBond;

        emit DisputeBondUpdated(newBond);
    }

    /// @inheritdoc IMarketAdmin
    function setDisputeWindow(uint256 newWindow) external onlyOwner {
        if (newWindow == 0 || newWindow > MAX_DISPUTE_WINDOW) revert InvalidDisputeWindow();

        disputeWindow = newWindow;

        emit DisputeWindowUpdated(newWindow);
    }

    /// @inheritdoc IMarketAdmin
    function setFeeRecipient(address newRecipient) external onlyOwner {
        if (newRecipient == address(0)) revert ZeroAddress();

        feeRecipient = newRecipient;

        emit FeeRecipientUpdated(newRecipient);
    }

    /// @inheritdoc IMarketAdmin
    function setDisputeCouncil(address member) external onlyOwner {
        address[] memory members = new address[](1);
        members[0] = member;
        _setCouncil(members, 1);
    }

    /// @inheritdoc IMarketAdmin
    function setDisputeCouncilMembers(address[] calldata members, uint256 quorum) external onlyOwner {
        _setCouncil(members, quorum);
    }

    /// @inheritdoc IMarketAdmin
    function pause() external onlyOwner {
        _pause();
        (_pausedAt, _stopsRulings) = (uint40(block.timestamp), _hold.turnOn());

        if (amm != address(0)) IPoolRegistry(amm).setPaused(true);
    }

    /// @inheritdoc IMarketAdmin
    function unpause() external onlyOwner {
        _timePaused += _timeStopped();
        _unpause();
        _hold.turnOff();

        if (amm != address(0)) IPoolRegistry(amm).setPaused(false);
    }

    /// @inheritdoc IMarketAdmin
    function withdrawFees() external onlyOwner nonReentrant {
        uint256 amount = accruedFees;
        delete accruedFees;

        emit FeesWithdrawn(feeRecipient, amount);

        Assets.send(ETH, feeRecipient, amount);
    }

    /// @inheritdoc IMarketAdmin
    function exchange() external view returns (address) {
        return EXCHANGE;
    }

    /// @inheritdoc IMarketAdmin
    function getDisputeCouncil() external view returns (address[] memory members, uint256 quorum) {
        Council storage council = _councils[_currentCouncil];
        return (council.members, council.quorum);
    }

    /// @notice Refused during a pause, which nobody could then end.
    function renounceOwnership() public override whenNotPaused {
        super.renounceOwnership();
    }

    /// @dev Seconds that stand still while a pause holds payouts. Every market's deadline runs on it.
    function _clock() internal view returns (uint40) {
        return uint40(block.timestamp) - _timePaused - _timeStopped();
    }

    /// @dev For how long the present pause has stopped the clock.
    function _timeStopped() private view returns (uint40) {
        return paused() ? uint40(Math.saturatingSub(Math.min(block.timestamp, _hold.endsAt), _pausedAt)) : 0;
    }

    function _setCouncil(address[] memory members, uint256 quorum) private {
        if (quorum == 0 || quorum > members.length || members.length > Quorum.MAX_MEMBERS) revert InvalidQuorum();
        if (Quorum.indexOf(members, address(0)) != members.length) revert ZeroAddress();
        if (!Quorum.isReachable(members, quorum)) revert DuplicateCouncilMember();

        _councils[++_currentCouncil] = Council(members, quorum);

        emit DisputeCouncilUpdated(members, quorum);
    }
}
