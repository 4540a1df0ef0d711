"""The collective payout pool of Bonekamp, Bovenberg, Nijman and Werker (2016). Equation numbers are theirs."""
