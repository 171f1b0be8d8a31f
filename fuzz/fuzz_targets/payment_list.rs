#![no_main]
ararat_fuzz::target!(payment_list);
