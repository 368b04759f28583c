<?xml version="1.0" encoding="UTF-8"?>
<Dokument xmlns="http://crd.gov.pl/wzor/2025/08/07/13817/"
 xmlns:j="http://www.mf.gov.pl/schematy/SF/DefinicjeTypySprawozdaniaFinansowe/2018/07/09/JednostkaInnaStruktury"
 xmlns:d="http://www.mf.gov.pl/schematy/SF/DefinicjeTypySprawozdaniaFinansowe/2018/07/09/DefinicjeTypySprawozdaniaFinansowe/"><OpisDokumentu/><DaneDokumentu/><TrescDokumentu format="text/xml" kodowanie="XML"><JednostkaInna>
<Naglowek><d:OkresOd>2025-01-01</d:OkresOd><d:OkresDo>2025-12-31</d:OkresDo><d:DataSporzadzenia>2026-03-31</d:DataSporzadzenia>
<j:KodSprawozdania kodSystemowy="SFJINZ (2)" wersjaSchemy="1-0E">SprFinJednostkaInnaWZlotych</j:KodSprawozdania><j:WariantSprawozdania>2</j:WariantSprawozdania></Naglowek>
<WprowadzenieDoSprawozdaniaFinansowego>
<P_1><P_1A><d:NazwaFirmy>Fikcyjna Budowa Mostów sp. z o.o.</d:NazwaFirmy></P_1A><P_1B><FormaPrawna>17</FormaPrawna></P_1B><P_1C><d:KodPKD2007>4213Z</d:KodPKD2007></P_1C><P_1D>9999000062</P_1D><P_1E>0000999103</P_1E></P_1>
<P_3><d:DataOd>2025-01-01</d:DataOd><d:DataDo>2025-12-31</d:DataDo></P_3>
<P_5><P_5A>1</P_5A><P_5B>2</P_5B><P_5C>Straty na kontraktach; bank wypowiedział kredyt.</P_5C></P_5><P_8>54</P_8><P_9>2</P_9>
</WprowadzenieDoSprawozdaniaFinansowego>
<Bilans>
<j:Aktywa><d:KwotaA>13664000.00</d:KwotaA><d:KwotaB>17330000.00</d:KwotaB>
<j:Aktywa_A><d:KwotaA>4100000.00</d:KwotaA><d:KwotaB>4900000.00</d:KwotaB>
<j:Aktywa_A_II><d:KwotaA>4100000.00</d:KwotaA><d:KwotaB>4900000.00</d:KwotaB>
<j:Aktywa_A_II_1><d:KwotaA>4100000.00</d:KwotaA><d:KwotaB>4900000.00</d:KwotaB>
<j:Aktywa_A_II_1_C><d:KwotaA>4100000.00</d:KwotaA><d:KwotaB>4900000.00</d:KwotaB></j:Aktywa_A_II_1_C></j:Aktywa_A_II_1></j:Aktywa_A_II></j:Aktywa_A>
<j:Aktywa_B><d:KwotaA>9564000.00</d:KwotaA><d:KwotaB>12430000.00</d:KwotaB>
<j:Aktywa_B_I><d:KwotaA>2300000.00</d:KwotaA><d:KwotaB>2650000.00</d:KwotaB>
<j:Aktywa_B_I_4><d:KwotaA>2300000.00</d:KwotaA><d:KwotaB>2650000.00</d:KwotaB></j:Aktywa_B_I_4></j:Aktywa_B_I>
<j:Aktywa_B_II><d:KwotaA>7200000.00</d:KwotaA><d:KwotaB>9400000.00</d:KwotaB>
<j:Aktywa_B_II_3><d:KwotaA>7200000.00</d:KwotaA><d:KwotaB>9400000.00</d:KwotaB>
<j:Aktywa_B_II_3_A><d:KwotaA>7200000.00</d:KwotaA><d:KwotaB>9400000.00</d:KwotaB>
<j:Aktywa_B_II_3_A_1><d:KwotaA>7200000.00</d:KwotaA><d:KwotaB>9400000.00</d:KwotaB></j:Aktywa_B_II_3_A_1></j:Aktywa_B_II_3_A></j:Aktywa_B_II_3></j:Aktywa_B_II>
<j:Aktywa_B_III><d:KwotaA>64000.00</d:KwotaA><d:KwotaB>380000.00</d:KwotaB>
<j:Aktywa_B_III_1><d:KwotaA>64000.00</d:KwotaA><d:KwotaB>380000.00</d:KwotaB>
<j:Aktywa_B_III_1_C><d:KwotaA>64000.00</d:KwotaA><d:KwotaB>380000.00</d:KwotaB>
<j:Aktywa_B_III_1_C_1><d:KwotaA>64000.00</d:KwotaA><d:KwotaB>380000.00</d:KwotaB></j:Aktywa_B_III_1_C_1></j:Aktywa_B_III_1_C></j:Aktywa_B_III_1></j:Aktywa_B_III></j:Aktywa_B></j:Aktywa>
<j:Pasywa><d:KwotaA>13664000.00</d:KwotaA><d:KwotaB>17330000.00</d:KwotaB>
<j:Pasywa_A><d:KwotaA>-2020058.00</d:KwotaA><d:KwotaB>1670742.00</d:KwotaB>
<j:Pasywa_A_I><d:KwotaA>500000.00</d:KwotaA><d:KwotaB>500000.00</d:KwotaB></j:Pasywa_A_I>
<j:Pasywa_A_V><d:KwotaA>1170742.00</d:KwotaA><d:KwotaB>2892642.00</d:KwotaB></j:Pasywa_A_V>
<j:Pasywa_A_VI><d:KwotaA>-3690800.00</d:KwotaA><d:KwotaB>-1721900.00</d:KwotaB></j:Pasywa_A_VI></j:Pasywa_A>
<j:Pasywa_B><d:KwotaA>15684058.00</d:KwotaA><d:KwotaB>15659258.00</d:KwotaB>
<j:Pasywa_B_I><d:KwotaA>72000.00</d:KwotaA><d:KwotaB>107000.00</d:KwotaB>
<j:Pasywa_B_I_3><d:KwotaA>72000.00</d:KwotaA><d:KwotaB>107000.00</d:KwotaB>
<j:Pasywa_B_I_3_2><d:KwotaA>72000.00</d:KwotaA><d:KwotaB>107000.00</d:KwotaB></j:Pasywa_B_I_3_2></j:Pasywa_B_I_3></j:Pasywa_B_I>
<j:Pasywa_B_II><d:KwotaA>1500000.00</d:KwotaA><d:KwotaB>1700000.00</d:KwotaB>
<j:Pasywa_B_II_3><d:KwotaA>1500000.00</d:KwotaA><d:KwotaB>1700000.00</d:KwotaB>
<j:Pasywa_B_II_3_A><d:KwotaA>1500000.00</d:KwotaA><d:KwotaB>1700000.00</d:KwotaB></j:Pasywa_B_II_3_A></j:Pasywa_B_II_3></j:Pasywa_B_II>
<j:Pasywa_B_III><d:KwotaA>14112058.00</d:KwotaA><d:KwotaB>13852258.00</d:KwotaB>
<j:Pasywa_B_III_3><d:KwotaA>14112058.00</d:KwotaA><d:KwotaB>13852258.00</d:KwotaB>
<j:Pasywa_B_III_3_A><d:KwotaA>5900000.00</d:KwotaA><d:KwotaB>4300000.00</d:KwotaB></j:Pasywa_B_III_3_A>
<j:Pasywa_B_III_3_D><d:KwotaA>8212058.00</d:KwotaA><d:KwotaB>9552258.00</d:KwotaB>
<j:Pasywa_B_III_3_D_1><d:KwotaA>8212058.00</d:KwotaA><d:KwotaB>9552258.00</d:KwotaB></j:Pasywa_B_III_3_D_1></j:Pasywa_B_III_3_D></j:Pasywa_B_III_3></j:Pasywa_B_III></j:Pasywa_B></j:Pasywa></Bilans>
<RZiS><j:RZiSPor>
<j:A><d:KwotaA>17900000.00</d:KwotaA><d:KwotaB>26800000.00</d:KwotaB>
<j:A_I><d:KwotaA>17900000.00</d:KwotaA><d:KwotaB>26800000.00</d:KwotaB></j:A_I></j:A>
<j:B><d:KwotaA>21032500.00</d:KwotaA><d:KwotaB>28086400.00</d:KwotaB>
<j:B_I><d:KwotaA>369000.00</d:KwotaA><d:KwotaB>441000.00</d:KwotaB></j:B_I>
<j:B_II><d:KwotaA>14984700.00</d:KwotaA><d:KwotaB>20062100.00</d:KwotaB></j:B_II>
<j:B_V><d:KwotaA>5678800.00</d:KwotaA><d:KwotaB>7583300.00</d:KwotaB></j:B_V></j:B>
<j:C><d:KwotaA>-3132500.00</d:KwotaA><d:KwotaB>-1286400.00</d:KwotaB></j:C>
<j:D><d:KwotaA>107400.00</d:KwotaA><d:KwotaB>160800.00</d:KwotaB>
<j:D_IV><d:KwotaA>107400.00</d:KwotaA><d:KwotaB>160800.00</d:KwotaB></j:D_IV></j:D>
<j:E><d:KwotaA>89500.00</d:KwotaA><d:KwotaB>134000.00</d:KwotaB>
<j:E_III><d:KwotaA>89500.00</d:KwotaA><d:KwotaB>134000.00</d:KwotaB></j:E_III></j:E>
<j:F><d:KwotaA>-3114600.00</d:KwotaA><d:KwotaB>-1259600.00</d:KwotaB></j:F>
<j:G><d:KwotaA>1000.00</d:KwotaA><d:KwotaB>5700.00</d:KwotaB>
<j:G_II><d:KwotaA>1000.00</d:KwotaA><d:KwotaB>5700.00</d:KwotaB></j:G_II></j:G>
<j:H><d:KwotaA>577200.00</d:KwotaA><d:KwotaB>468000.00</d:KwotaB>
<j:H_I><d:KwotaA>577200.00</d:KwotaA><d:KwotaB>468000.00</d:KwotaB></j:H_I></j:H>
<j:I><d:KwotaA>-3690800.00</d:KwotaA><d:KwotaB>-1721900.00</d:KwotaB></j:I>
<j:J><d:KwotaA>0.00</d:KwotaA><d:KwotaB>0.00</d:KwotaB></j:J>
<j:L><d:KwotaA>-3690800.00</d:KwotaA><d:KwotaB>-1721900.00</d:KwotaB></j:L></j:RZiSPor></RZiS>
</JednostkaInna></TrescDokumentu></Dokument>
